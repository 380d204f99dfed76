import type { ArrayColumn } from '../columns/array-column.js';
import { StringColumn } from '../columns/string-column.js';
import { distinctWords } from '../columns/words.js';

/** Distinct words, how often each occurs, and in how many documents. */
export interface Tally {
  readonly words: StringColumn;
  readonly counts: Float64Array;
  readonly documents: Float64Array;
}

const emptyTally = (words: StringColumn): Tally => ({
  words,
  counts: new Float64Array(words.length),
  documents: new Float64Array(words.length),
});

function tallyOf({ items, offsets }: ArrayColumn<StringColumn>): Tally {
  const { words, ids } = distinctWords(items);
  const tally = emptyTally(words);
  const { counts, documents } = tally;
  const lastSeen = new Uint32Array(words.length);
  for (let row = 1, token = 0; row < offsets.length; row++) {
    for (const end = offsets[row]; token < end; token++) {
      const id = ids[token];
      counts[id]++;
      documents[id] += Number(lastSeen[id] !== row);
      lastSeen[id] = row;
    }
  }
  return tally;
}

function merge(parts: readonly Tally[]): Tally {
  if (parts.length === 1) return parts[0];
  const { words, ids } = distinctWords(parts[0].words.concat(parts.slice(1).map((part) => part.words)));
  const tally = emptyTally(words);
  let next = 0;
  for (const { counts, documents } of parts) {
    for (let i = 0; i < counts.length; i++, next++) {
      tally.counts[ids[next]] += counts[i];
      tally.documents[ids[next]] += documents[i];
    }
  }
  return tally;
}

/** Tallies a batch at a time, in memory that follows the number of distinct words. */
export class WordTally {
  private parts = [
    emptyTally(StringColumn.fromUtf8({ bytes: new Uint8Array(0), offsets: new Uint32Array(1) })),
  ];
  private waiting = 0;

  add(batch: ArrayColumn<StringColumn>): void {
    const part = tallyOf(batch);
    this.parts.push(part);
    // Merging only when as many words wait as have been merged keeps the cost linear.
    this.waiting += part.words.length;
    if (this.waiting >= this.parts[0].words.length) this.total();
  }

  total(): Tally {
    const filled = this.parts.filter((part) => part.words.length > 0);
    this.parts = [filled.length > 0 ? merge(filled) : this.parts[0]];
    this.waiting = 0;
    return this.parts[0];
  }
}
