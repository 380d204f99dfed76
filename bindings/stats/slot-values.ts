import { allocate, type VectorRows } from '../base/typed-arrays.js';
import { anyNumber, listOf, where } from '../base/validation.js';
import { checkLabelCount } from '../columns/dictionary.js';
import { copyRange, zeros } from '../types/vector.js';
import type { Accumulator } from './accumulator.js';

function isInOrder(values: readonly number[]): boolean {
  const others = values.slice(Number(values[0] === 0), Number.isNaN(values.at(-1)) ? -1 : undefined);
  return others.every((value, i) => value !== 0 && (i === 0 || others[i - 1] < value));
}

/** Most slots of wide sparse vectors hold nothing else, so they share this. */
const ONLY_ZERO: readonly number[] = Object.freeze([0]);

const orderedList = where(
  listOf(anyNumber),
  'an array of numbers that ascend, with any 0 first and any NaN last',
  isInOrder,
);

/** A slot's values in the order of their indices. */
export const categoryList: typeof orderedList = {
  expected: orderedList.expected,
  read: (value) =>
    Array.isArray(value) && value.length === 1 && Object.is(value[0], 0)
      ? ONLY_ZERO
      : orderedList.read(value),
};

/** The value's position in a `categoryList`, or -1. NaN equals nothing, so as in Spark it is never found. */
export function positionIn(values: readonly number[], value: number): number {
  if (value === 0) return values[0] === 0 ? 0 : -1;
  let low = Number(values[0] === 0);
  for (let high = values.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (values[middle] === value) return middle;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** Stands for -0, which a Set would take for 0 and Spark does not. */
const NEGATIVE_ZERO = null;

/** Collects the distinct values of each slot, until it has too many to be categorical. */
export class SlotValues implements Accumulator<VectorRows, (readonly number[] | null)[]> {
  /** A slot that no row stores has no entry, and one with too many values has null. */
  private readonly seen: (Set<number | null> | null | undefined)[];
  /** How many sparse rows store each slot. The others hold a 0 there. */
  private readonly stored: Float64Array;
  private sparseRows = 0;

  constructor(
    size: number,
    private readonly most: number,
  ) {
    this.seen = zeros(size).map(() => undefined);
    this.stored = allocate(Float64Array, size);
  }

  add(matrix: VectorRows): void {
    const { values, indices, size } = matrix;
    if (indices) {
      this.sparseRows += matrix.rows;
      for (let entry = 0; entry < matrix.offsets[matrix.rows]; entry++) {
        this.stored[indices[entry]]++;
        this.#addValue(indices[entry], values[entry]);
      }
      return;
    }
    for (let start = 0; start < values.length; start += size)
      for (let slot = 0; slot < size; slot++) this.#addValue(slot, values[start + slot]);
  }

  /** Each slot's categories in the order of their indices, or null if it is continuous. */
  finish(): (readonly number[] | null)[] {
    this.stored.forEach((rows, slot) => this.seen[slot] && rows < this.sparseRows && this.#addValue(slot, 0));
    return this.seen.map((found) => {
      if (!found) return found === null ? null : ONLY_ZERO;
      const others = [...found].filter((value) => value !== 0 && value !== NEGATIVE_ZERO) as number[];
      const sorted = copyRange(Float64Array.from(others).sort());
      // Index 0 for zero keeps sparse vectors sparse. Spark leaves zero out if it saw it with both signs.
      return found.size - others.length === 1 ? [0, ...sorted] : sorted;
    });
  }

  #addValue(slot: number, value: number): void {
    if (this.seen[slot] === null) return;
    const found = (this.seen[slot] ??= new Set());
    checkLabelCount(found.size);
    found.add(Object.is(value, -0) ? NEGATIVE_ZERO : value);
    if (found.size > this.most) this.seen[slot] = null;
  }
}
