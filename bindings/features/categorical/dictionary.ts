// A column as its distinct labels and a code for each row, so that work on labels is done once for each.
import type { Column } from '../../data/column.js';
import { formatCell } from '../../data/format-cell.js';
import { NumberColumn } from '../../data/number-column.js';
import { StringColumn } from '../../data/string-column.js';
import { type Cell, type DataType, isNumeric } from '../../data/types.js';
import { CinderError } from '../../errors/cinder-error.js';
import { allocate } from '../../wasm/arrays.js';
import type { Utf8Strings } from '../../wasm/layouts.js';
import { readUtf8 } from '../../wasm/utf8.js';

export interface Dictionary {
  /** Each distinct value as Spark casts it to a string. The first is null, whether or not a row is. */
  readonly labels: readonly (string | null)[];
  /** Each row's position in `labels`. */
  readonly codes: Int32Array;
}

/** Engines let a Map hold 2^24 keys. */
export const MOST_LABELS = 2 ** 24 - 1;

export function checkLabelCount(count: number): void {
  if (count <= MOST_LABELS) return;
  const reason = `There are more than ${MOST_LABELS} distinct values. FeatureHasher takes any number of them.`;
  throw new CinderError('TOO_LARGE', reason);
}

/** Whole numbers below this find their codes in an array, which is quicker than a Map. */
const SMALL_NUMBERS = 4096;

/** Gives a value its code, adding its label if it is new. */
function coder(labels: (string | null)[], type: DataType): (cell: Cell) => number {
  const known = new Map<Cell, number>();
  return (cell) => {
    // A Map takes -0 for 0, but their labels differ.
    const key = Object.is(cell, -0) ? null : cell;
    let code = known.get(key);
    if (code === undefined) {
      checkLabelCount(labels.length);
      known.set(key, (code = labels.push(formatCell(cell, type)) - 1));
    }
    return code;
  };
}

function encodeCells(cells: readonly Cell[], type: DataType): Dictionary {
  const labels = [null];
  const codeOf = coder(labels, type);
  const codes = allocate(Int32Array, cells.length);
  for (let row = 0; row < cells.length; row++) if (cells[row] !== null) codes[row] = codeOf(cells[row]);
  return { labels, codes };
}

function encodeNumbers({ values, validity, type }: NumberColumn): Dictionary {
  const labels = [null];
  const codeOf = coder(labels, type);
  const codes = allocate(Int32Array, values.length);
  const small = new Int32Array(SMALL_NUMBERS);
  for (let row = 0; row < values.length; row++) {
    if (validity?.[row] === 0) continue;
    const value = values[row];
    const index = value & (SMALL_NUMBERS - 1);
    codes[row] = Object.is(value, index) ? (small[index] ||= codeOf(value)) : codeOf(value);
  }
  return { labels, codes };
}

const mix = (hash: number, word: number): number => Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1);

function hashBytes(view: DataView, start: number, end: number, seed: number): number {
  let hash = seed;
  let at = start;
  for (; at + 4 <= end; at += 4) hash = mix(hash, view.getInt32(at, true));
  for (; at < end; at++) hash = mix(hash, view.getUint8(at));
  return mix(hash, end - start);
}

function sameBytes(view: DataView, first: number, second: number, length: number): boolean {
  let i = 0;
  for (; i + 4 <= length; i += 4)
    if (view.getInt32(first + i, true) !== view.getInt32(second + i, true)) return false;
  for (; i < length; i++) if (view.getUint8(first + i) !== view.getUint8(second + i)) return false;
  return true;
}

/** An open-addressed table of codes, indexed by the top bits of their hashes. */
function tableOf(hashes: readonly number[], bits: number): Int32Array {
  const table = allocate(Int32Array, 2 ** bits);
  for (let code = 1; code < hashes.length; code++) {
    let slot = hashes[code] >>> (32 - bits);
    while (table[slot] !== 0) slot = (slot + 1) & (table.length - 1);
    table[slot] = code;
  }
  return table;
}

/** Compares bytes where they lie, so that only distinct values are decoded. */
function encodeBytes({ bytes, offsets }: Utf8Strings, validity: Uint8Array | undefined): Dictionary {
  const labels: (string | null)[] = [null];
  const codes = allocate(Int32Array, offsets.length - 1);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [hashes, starts, lengths] = [[0], [0], [0]];
  // With a fixed seed, a crafted file could put all of its values in one chain.
  const seed = (Math.random() * 2 ** 32) | 0;
  let bits = 8;
  let table = tableOf(hashes, bits);
  for (let row = 0; row < codes.length; row++) {
    if (validity?.[row] === 0) continue;
    const start = offsets[row];
    const length = offsets[row + 1] - 1 - start;
    const hash = hashBytes(view, start, start + length, seed);
    let slot = hash >>> (32 - bits);
    let code: number;
    while ((code = table[slot]) !== 0) {
      if (hashes[code] === hash && lengths[code] === length && sameBytes(view, starts[code], start, length))
        break;
      slot = (slot + 1) & (table.length - 1);
    }
    if (code === 0) {
      checkLabelCount(labels.length);
      table[slot] = code = labels.push(readUtf8(bytes, start, start + length)) - 1;
      hashes.push(hash);
      starts.push(start);
      lengths.push(length);
      if (code * 4 > table.length) table = tableOf(hashes, ++bits);
    }
    codes[row] = code;
  }
  return { labels, codes };
}

export function dictionaryOf(column: Column): Dictionary {
  if (column instanceof StringColumn)
    return column.encoded
      ? encodeBytes(column.encoded, column.validity)
      : encodeCells(column.strings(), 'string');
  if (column instanceof NumberColumn && isNumeric(column.type)) return encodeNumbers(column);
  return encodeCells(column.toArray(), column.type);
}
