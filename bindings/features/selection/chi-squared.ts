// Pearson's test of independence, for categorical slots and a categorical label.
import { offsetsFor } from '../../data/storage.js';
import { CinderError } from '../../errors/cinder-error.js';
import { allocate } from '../../wasm/arrays.js';
import type { VectorRows } from '../../wasm/layouts.js';
import { chiSquaredTail } from './distributions.js';
import { byClass, type Classes, notACategory, type SlotTest } from './slot-test.js';

const MOST_CATEGORIES = 10_000;

function tooManyCategories(holder: string): CinderError {
  const reason =
    `${holder} has more than ${MOST_CATEGORIES} distinct values, but the chi-squared test is for categories. ` +
    "Bucket them first, or use UnivariateFeatureSelector with 'continuous' types.";
  return new CinderError('INVALID_VALUE', reason);
}

function forEachNonZero(
  matrix: VectorRows,
  classes: Classes['classes'],
  visit: (slot: number, value: number, label: number) => void,
): void {
  const { indices, values, size } = matrix;
  classes.forEach((rows, label) => {
    for (const row of rows) {
      const start = indices ? matrix.offsets[row] : row * size;
      const end = indices ? matrix.offsets[row + 1] : start + size;
      for (let entry = start; entry < end; entry++) {
        if (values[entry] === 0) continue;
        const slot = indices ? indices[entry] : entry - start;
        if (Number.isNaN(values[entry])) throw notACategory(`Slot ${slot}`, row);
        visit(slot, values[entry], label);
      }
    }
  });
}

/** The values that are not 0, slot after slot, and within a slot class after class. */
function transpose({ vectors: { matrix }, classes }: Classes): {
  offsets: Uint32Array;
  values: Float64Array;
  labels: Uint16Array;
} {
  const counts = allocate(Uint32Array, matrix.size);
  forEachNonZero(matrix, classes, (slot) => counts[slot]++);
  const offsets = offsetsFor(matrix.size, (slot) => counts[slot]);
  const next = offsets.slice();
  const values = allocate(Float64Array, offsets[matrix.size]);
  const labels = allocate(Uint16Array, values.length);
  forEachNonZero(matrix, classes, (slot, value, label) => {
    values[next[slot]] = value;
    labels[next[slot]++] = label;
  });
  return { offsets, values, labels };
}

/** One value that a slot takes: in how many rows, and in how many of the class at hand. */
interface Category {
  readonly value: number;
  total: number;
  observed: number;
}

/** Finds the categories among one slot's values, and writes the position of its category over each value. */
function categorise(values: Float64Array, slot: number): Category[] {
  const categories: Category[] = [];
  // Most categories are small whole numbers, which an array finds several times faster than a Map.
  const ofSmall: (number | undefined)[] = [];
  const ofOthers = new Map<number, number>();
  for (let entry = 0; entry < values.length; entry++) {
    const value = values[entry];
    const isSmall = (value & 0xff) === value;
    let position = isSmall ? ofSmall[value & 0xff] : ofOthers.get(value);
    if (position === undefined) {
      position = categories.push({ value, total: 0, observed: 0 }) - 1;
      if (categories.length > MOST_CATEGORIES) throw tooManyCategories(`Slot ${slot}`);
      if (isSmall) ofSmall[value] = position;
      else ofOthers.set(value, position);
    }
    categories[position].total++;
    values[entry] = position;
  }
  return categories;
}

function pValues(grouped: Classes): Float64Array {
  const { classes } = grouped;
  const { rows, size } = grouped.vectors.matrix;
  if (classes.length > MOST_CATEGORIES) throw tooManyCategories('The label');
  const { offsets, values, labels } = transpose(grouped);

  return allocate(Float64Array, size).map((_, slot) => {
    const [start, end] = [offsets[slot], offsets[slot + 1]];
    if (start === end) return 1;
    const categories = categorise(values.subarray(start, end), slot);
    const zero: Category = { value: 0, total: rows - (end - start), observed: 0 };
    if (zero.total > 0 && categories.push(zero) > MOST_CATEGORIES) throw tooManyCategories(`Slot ${slot}`);
    const degrees = (categories.length - 1) * (classes.length - 1);
    if (degrees === 0) return 1;

    // The cells are summed in Spark's order, so that rounding parts the same near ties.
    const ascending = [...categories].sort((a, b) => a.value - b.value);
    let statistic = 0;
    for (let label = 0, entry = start; label < classes.length; label++) {
      zero.observed = classes[label].length;
      for (; entry < end && labels[entry] === label; entry++, zero.observed--)
        categories[values[entry]].observed++;
      for (const category of ascending) {
        const expected = (classes[label].length * category.total) / rows;
        statistic += (category.observed - expected) ** 2 / expected;
        category.observed = 0;
      }
    }
    return chiSquaredTail(statistic, degrees);
  });
}

export function chiSquaredTest(): SlotTest {
  return byClass(pValues);
}
