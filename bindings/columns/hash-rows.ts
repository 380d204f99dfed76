// Rows that compare as equal hash alike. Rows that differ give different words to the rounds, since every part
// of varying length begins with that length.
import { hashText, type Round, roundFor } from '../base/hashes.js';
import { allocate, type Utf8Strings } from '../base/typed-arrays.js';
import { ArrayColumn } from './array-column.js';
import type { Column } from './column.js';
import { BigintColumn, type NumberColumn } from './number-column.js';
import { StringColumn } from './string-column.js';
import { VectorColumn } from './vector-column.js';

/** Mixes what is at a position into a hash. */
type Mixer = (hash: number, position: number) => number;

function numberMixer(round: Round, values: ArrayLike<number>): Mixer {
  const double = new Float64Array(1);
  const halves = new Int32Array(double.buffer);
  return (hash, position) => {
    // Every NaN gets the bits of one of them.
    if (Number.isNaN(values[position])) return round(round(hash, -1), -1);
    double[0] = values[position] + 0;
    return round(round(hash, halves[0]), halves[1]);
  };
}

function runMixer(round: Round, startOf: (run: number) => number, item: Mixer): Mixer {
  return (start, run) => {
    const end = startOf(run + 1);
    let hash = round(start, end - startOf(run));
    for (let i = startOf(run); i < end; i++) hash = item(hash, i);
    return hash;
  };
}

function vectorMixer(round: Round, column: VectorColumn): Mixer {
  const { matrix, denseRows } = column;
  const value = numberMixer(round, matrix.values);
  if (!matrix.indices) return runMixer(round, (row) => row * matrix.size, value);
  const entries = runMixer(
    round,
    (row) => matrix.offsets[row],
    (hash, entry) => value(round(hash, matrix.indices[entry]), entry),
  );
  return (hash, row) => entries(round(hash, denseRows?.[row] ? -1 : column.sizeAt(row)), row);
}

function bytesMixer(round: Round, { bytes, offsets }: Utf8Strings): Mixer {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return (start, row) => {
    const end = offsets[row + 1] - 1;
    let at = offsets[row];
    let hash = round(start, end - at);
    for (; at + 4 <= end; at += 4) hash = round(hash, view.getInt32(at, true));
    let tail = 0;
    for (; at < end; at++) tail = (tail << 8) | bytes[at];
    return round(hash, tail);
  };
}

function valueMixer(round: Round, column: Column): Mixer {
  if (column instanceof StringColumn) {
    if (column.encoded) return bytesMixer(round, column.encoded);
    const strings = column.strings();
    return (hash, row) => hashText(round, hash, strings[row]!);
  }
  if (column instanceof VectorColumn) return vectorMixer(round, column);
  if (column instanceof ArrayColumn)
    return runMixer(round, (row) => column.offsets[row], cellMixer(round, column.items));
  if (!(column instanceof BigintColumn)) return numberMixer(round, (column as NumberColumn).values);
  const halves = column.halves();
  return (hash, row) => round(round(hash, halves[2 * row]), halves[2 * row + 1]);
}

function cellMixer(round: Round, column: Column): Mixer {
  const { validity } = column;
  const mix = valueMixer(round, column);
  // A null is a word that depends on the seed, so no value can be chosen to begin with it.
  const forNull = round(1, 2);
  return validity ? (hash, row) => (validity[row] ? mix(hash, row) : round(hash, forNull)) : mix;
}

/** The high bits of a hash are the best mixed. */
export function hashRows(columns: readonly Column[], rowCount: number, seed: number): Int32Array {
  const round = roundFor(seed);
  const hashes = allocate(Int32Array, rowCount).fill(seed);
  for (const column of columns) {
    const mix = cellMixer(round, column);
    for (let row = 0; row < rowCount; row++) hashes[row] = mix(hashes[row], row);
  }
  return hashes;
}
