// Quantiles of each slot of a vector column. NaN is passed over.
import { forEachRange } from '../base/ranges.js';
import { SafeMap } from '../base/safe-map.js';
import { allocate, type SparseRows, type VectorRows } from '../base/typed-arrays.js';
import { NumberColumn } from '../columns/number-column.js';
import { offsetsFor } from '../columns/storage.js';
import { toSparse } from '../columns/vector-rows.js';
import { orderStatistics } from '../wasm/quantiles.js';
import { type Accumulator, buffered, type FitContext } from './accumulator.js';
import { quantileRank, quantiles } from './quantiles.js';
import { StreamQuantiles } from './stream-quantiles.js';

/** `found` has a value for each probability, or none if the slot holds only NaN. */
type Visit = (slot: number, found: readonly number[]) => void;

/** As many slots as share a cache line are copied out in one pass over the rows. */
const SLOTS_AT_ONCE = 8;

function denseQuantiles(
  parts: readonly VectorRows[],
  rows: number,
  probabilities: readonly number[],
  visit: Visit,
): void {
  const { size } = parts[0];
  const columns = allocate(Float64Array, rows * Math.min(size, SLOTS_AT_ONCE));
  forEachRange(size, SLOTS_AT_ONCE, (first, end) => {
    let row = 0;
    for (const { values } of parts) {
      for (let start = 0; start < values.length; start += size, row++)
        for (let slot = first; slot < end; slot++)
          columns[(slot - first) * rows + row] = values[start + slot];
    }
    for (let slot = first; slot < end; slot++) {
      const values = columns.subarray((slot - first) * rows, (slot - first + 1) * rows);
      visit(slot, quantiles([new NumberColumn('double', values)], probabilities));
    }
  });
}

/** The stored values, slot after slot. */
function bySlot(parts: readonly SparseRows[]): { offsets: Uint32Array; values: Float64Array } {
  const { size } = parts[0];
  const counts = allocate(Uint32Array, size);
  for (const { indices } of parts)
    for (let entry = 0; entry < indices.length; entry++) counts[indices[entry]]++;
  const offsets = offsetsFor(size, (slot) => counts[slot]);
  const values = allocate(Float64Array, offsets[size]);
  const next = offsets.slice();
  for (const { indices, values: stored } of parts)
    for (let entry = 0; entry < indices.length; entry++) values[next[indices[entry]]++] = stored[entry];
  return { offsets, values };
}

/** The zeros that are not stored are only counted: in sorted order, they follow the negative values. */
function sparseQuantiles(
  parts: readonly SparseRows[],
  rows: number,
  probabilities: readonly number[],
  visit: Visit,
): void {
  const { offsets, values } = bySlot(parts);
  const ranksAmong = (count: number): number[] => probabilities.map((each) => quantileRank(each, count));
  const ranksWithoutNaN = ranksAmong(rows);
  const allZeros = probabilities.map(() => 0);
  for (let slot = 0; slot < parts[0].size; slot++) {
    const [start, end] = [offsets[slot], offsets[slot + 1]];
    const zeros = rows - (end - start);
    let negatives = 0;
    let count = zeros;
    for (let entry = start; entry < end; entry++) {
      negatives += Number(values[entry] < 0);
      count += Number(!Number.isNaN(values[entry]));
    }
    const isZero = (rank: number): boolean => rank >= negatives && rank < negatives + zeros;
    const ranks = count === rows ? ranksWithoutNaN : ranksAmong(count);
    if (count === 0 || ranks.every(isZero)) {
      visit(slot, count === 0 ? [] : allZeros);
      continue;
    }
    const amongStored = ranks
      .filter((rank) => !isZero(rank))
      .map((rank) => (rank < negatives ? rank : rank - zeros));
    const found = orderStatistics([{ values: values.subarray(start, end) }], () => amongStored);
    const withZeros = ranks.map((rank) => (isZero(rank) ? 0 : found.shift()!));
    visit(slot, withZeros);
  }
}

/** The parts, at least one, are taken as one column. */
export function forEachSlotQuantiles(
  parts: readonly VectorRows[],
  probabilities: readonly number[],
  visit: Visit,
): void {
  const rows = parts.reduce((total, part) => total + part.rows, 0);
  if (parts.some((part) => part.indices)) sparseQuantiles(parts.map(toSparse), rows, probabilities, visit);
  else denseQuantiles(parts, rows, probabilities, visit);
}

/** Calls `visit` for each slot in turn. There may be millions, so the quantiles are not returned in arrays. */
export type SlotQuantiles = (visit: Visit) => void;

function streamSlotQuantiles(
  size: number,
  probabilities: readonly number[],
  relativeError: number,
): Accumulator<VectorRows, SlotQuantiles> {
  /** A slot that no row has stored has none. */
  const slots = new SafeMap<number, { slot: number; quantiles: StreamQuantiles }>();
  const stored = allocate(Float64Array, size);
  let rows = 0;
  const start = (slot: number): { quantiles: StreamQuantiles } =>
    slots
      .set(slot, { slot, quantiles: new StreamQuantiles(() => probabilities, relativeError, size) })
      .get(slot)!;
  const quantilesOf = (slot: number): StreamQuantiles => (slots.get(slot) ?? start(slot)).quantiles;
  return {
    add({ rows: added, indices, values }) {
      rows += added;
      if (indices) {
        for (let entry = 0; entry < indices.length; entry++) {
          stored[indices[entry]]++;
          quantilesOf(indices[entry]).addValue(values[entry]);
        }
        return;
      }
      for (let slot = 0; slot < size; slot++) {
        const quantiles = quantilesOf(slot);
        stored[slot] += added;
        for (let entry = slot; entry < values.length; entry += size) quantiles.addValue(values[entry]);
      }
    },
    endPass() {
      for (const { slot, quantiles } of slots.values()) quantiles.addZeros(rows - stored[slot]);
      stored.fill((rows = 0));
      return Array.from(slots.values(), ({ quantiles }) => quantiles.endPass()).includes(true);
    },
    finish: () => (visit) => {
      const zeros = probabilities.map(() => 0);
      for (let slot = 0; slot < size; slot++) visit(slot, slots.get(slot)?.quantiles.finish() ?? zeros);
    },
  };
}

/** Exact quantiles of rows that are in memory, and otherwise a sketch of each slot. */
export function slotQuantiles(
  context: FitContext,
  size: number,
  probabilities: readonly number[],
  relativeError: number,
): Accumulator<VectorRows, SlotQuantiles> {
  return buffered<VectorRows, SlotQuantiles>(context, {
    whole: (parts) => (visit) => forEachSlotQuantiles(parts, probabilities, visit),
    streamed: () => streamSlotQuantiles(size, probabilities, relativeError),
  });
}
