import { allocate, GrowingArray } from '../wasm/arrays.js';
import type { Utf8Strings } from '../wasm/layouts.js';
import { ArrayColumn } from './array-column.js';
import { BigintColumn } from './bigint-column.js';
import type { Column } from './column.js';
import { byCell } from './compare.js';
import { absorb, avalanche } from './murmur-rounds.js';
import type { NumberColumn } from './number-column.js';
import { StringColumn } from './string-column.js';
import { VectorColumn } from './vector-column.js';

/** Sets of equal rows, numbered in the order in which they first appear. */
export interface Groups {
  /** Each row's group. */
  readonly ofRow: Uint32Array;
  /** Each group's first row. */
  readonly firstRows: Uint32Array;
  /** Each group's number of rows. */
  readonly sizes: Uint32Array;
}

/** One multiplication for each byte is several times faster than a round of Murmur. */
const FNV_PRIME = 0x01000193;

/** Mixes what is at a position into a hash. Values that compare as equal mix alike. */
type Mixer = (hash: number, position: number) => number;

function numberMixer(values: ArrayLike<number>): Mixer {
  const double = new Float64Array(1);
  const halves = new Int32Array(double.buffer);
  return (hash, position) => {
    if (Number.isNaN(values[position])) return absorb(hash, 1);
    double[0] = values[position] + 0;
    return absorb(absorb(hash, halves[0]), halves[1]);
  };
}

function runMixer(startOf: (run: number) => number, item: Mixer): Mixer {
  return (start, run) => {
    let hash = start;
    for (let i = startOf(run), end = startOf(run + 1); i < end; i++) hash = item(hash, i);
    return absorb(hash, 2);
  };
}

function vectorMixer({ matrix }: VectorColumn): Mixer {
  const value = numberMixer(matrix.values);
  if (!matrix.indices) return runMixer((row) => row * matrix.size, value);
  return runMixer(
    (row) => matrix.offsets[row],
    (hash, entry) => value(absorb(hash, matrix.indices[entry]), entry),
  );
}

function stringMixer(strings: readonly (string | null)[]): Mixer {
  return (start, row) => {
    const text = strings[row]!;
    let hash = absorb(start, text.length);
    for (let i = 0; i < text.length; i++) hash = absorb(hash, text.charCodeAt(i));
    return hash;
  };
}

function bytesMixer({ bytes, offsets }: Utf8Strings): Mixer {
  return (start, row) => {
    let hash = absorb(start, offsets[row + 1] - offsets[row]);
    for (let i = offsets[row], end = offsets[row + 1] - 1; i < end; i++)
      hash = Math.imul(hash ^ bytes[i], FNV_PRIME);
    return hash;
  };
}

function valueMixer(column: Column): Mixer {
  if (column instanceof StringColumn)
    return column.encoded ? bytesMixer(column.encoded) : stringMixer(column.strings());
  if (column instanceof VectorColumn) return vectorMixer(column);
  if (column instanceof ArrayColumn) return runMixer((row) => column.offsets[row], cellMixer(column.items));
  if (!(column instanceof BigintColumn)) return numberMixer((column as NumberColumn).values);
  const halves = column.halves();
  return (hash, row) => absorb(absorb(hash, halves[2 * row]), halves[2 * row + 1]);
}

function cellMixer(column: Column): Mixer {
  const { validity } = column;
  const mix = valueMixer(column);
  return validity ? (hash, row) => (validity[row] ? mix(hash, row) : absorb(hash, 3)) : mix;
}

export function hashRows(columns: readonly Column[], rowCount: number, seed = 0): Int32Array {
  const hashes = allocate(Int32Array, rowCount).fill(seed);
  for (const mix of columns.map(cellMixer)) {
    for (let row = 0; row < rowCount; row++) hashes[row] = mix(hashes[row], row);
  }
  return hashes;
}

/** Groups the rows that are equal in all of these columns. Null equals null, NaN equals NaN, and -0 equals 0. */
export function groupRows(columns: readonly Column[], rowCount = columns[0].length): Groups {
  const hashes = hashRows(columns, rowCount);
  const comparisons = columns.map(byCell);
  const areEqual = (a: number, b: number): boolean => {
    if (hashes[a] !== hashes[b]) return false;
    for (let i = 0; i < comparisons.length; i++) if (comparisons[i](a, b) !== 0) return false;
    return true;
  };
  // An open-addressed table of each group's first row plus 1, never more than half full.
  const slots = allocate(Uint32Array, 2 ** Math.ceil(Math.log2(2 * rowCount + 1)));
  const mask = slots.length - 1;
  const ofRow = allocate(Uint32Array, rowCount);
  const found = new GrowingArray(Uint32Array);
  for (let row = 0; row < rowCount; row++) {
    let slot = avalanche(hashes[row], 0) & mask;
    while (slots[slot] !== 0 && !areEqual(slots[slot] - 1, row)) slot = (slot + 1) & mask;
    if (slots[slot] === 0) {
      slots[slot] = row + 1;
      ofRow[row] = found.length;
      found.push(row);
    } else ofRow[row] = ofRow[slots[slot] - 1];
  }
  const sizes = new Uint32Array(found.length);
  for (let row = 0; row < rowCount; row++) sizes[ofRow[row]]++;
  return { ofRow, firstRows: found.finish(), sizes };
}
