// Text repeats its words, so a stage decides once for each distinct word and only those become JS strings.
import { checkAllocation } from '../base/limits.js';
import { allocate, tooLarge, type Utf8Strings } from '../base/typed-arrays.js';
import { copyPieces, internStrings } from '../wasm/vocabulary.js';
import { rowsWhere } from './storage.js';
import { StringColumn } from './string-column.js';

export type Word = string | null;

export interface DistinctWords {
  /** Null is one of them if any token is null. */
  readonly words: StringColumn;
  /** Each token's position in `words`. */
  readonly ids: Int32Array;
}

export function distinctWords(tokens: StringColumn): DistinctWords {
  if (!tokens.validity) {
    const { words, ids } = internStrings(tokens.utf8());
    return { words: StringColumn.fromUtf8(words), ids };
  }
  const present = rowsWhere(tokens.validity);
  const { words, ids: presentIds } = distinctWords(tokens.take(present));
  const ids = new Int32Array(tokens.length).fill(words.length);
  present.forEach((token, i) => (ids[token] = presentIds[i]));
  return { words: words.concat([StringColumn.fromStrings([null])]), ids };
}

/** Replaces each id with what `table` holds for it. */
export function renumber(ids: Int32Array, table: Int32Array): Int32Array {
  for (let i = 0; i < ids.length; i++) ids[i] = table[ids[i]];
  return ids;
}

/** For each token, the whole number that `numberOf` gives its word. */
export function lookUp(tokens: StringColumn, numberOf: (word: Word) => number): Int32Array {
  const { words, ids } = distinctWords(tokens);
  return renumber(ids, new Int32Array(words.strings().map((word) => numberOf(word))));
}

/** Drops the negative ids, in place. `offsets` divides the ids into rows, before and after. */
export function dropNegative(
  ids: Int32Array,
  offsets: Uint32Array,
): { ids: Int32Array; offsets: Uint32Array } {
  const ends = new Uint32Array(offsets.length);
  let kept = 0;
  for (let row = 1, i = 0; row < offsets.length; row++) {
    for (const end = offsets[row]; i < end; i++) {
      const id = ids[i];
      ids[kept] = id;
      kept += ~id >>> 31;
    }
    ends[row] = kept;
  }
  return { ids: ids.subarray(0, kept), offsets: ends };
}

/** A string for each of `firsts`, which ascend: that token and the next `n - 1`, with the bytes between them. */
export function joinRuns(
  { bytes, offsets }: Utf8Strings,
  firsts: Uint32Array | Int32Array,
  n: number,
): Utf8Strings {
  const starts = allocate(Uint32Array, firsts.length);
  const ends = allocate(Uint32Array, firsts.length + 1);
  let total = 0;
  for (let i = 0; i < firsts.length; i++) {
    starts[i] = offsets[firsts[i]];
    ends[i + 1] = total += offsets[firsts[i] + n] - starts[i];
  }
  checkAllocation('The joined tokens', total, bytes.length);
  if (total !== ends[firsts.length]) throw tooLarge(total);
  return copyPieces(bytes, starts, ends);
}
