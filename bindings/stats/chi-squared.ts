// Pearson's test of independence, for categorical slots and a categorical label.
import { SafeMap } from '../base/safe-map.js';
import { allocate, type VectorRows } from '../base/typed-arrays.js';
import { offsetsFor } from '../columns/storage.js';
import { buffered, type FitContext } from './accumulator.js';
import { type Category, checkCategories, independence } from './contingency.js';
import { byLabel, classesOf, type LabelledRows, notACategory, type SlotTest } from './slot-test.js';

function forEachNonZero(
  matrix: VectorRows,
  classes: readonly Uint32Array[],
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
        if (Number.isNaN(values[entry])) throw notACategory(`Slot ${slot}`, { row });
        visit(slot, values[entry], label);
      }
    }
  });
}

/** The values that are not 0, slot after slot, and within a slot class after class. */
function transpose(
  matrix: VectorRows,
  classes: readonly Uint32Array[],
): { offsets: Uint32Array; values: Float64Array; labels: Uint16Array } {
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

/** Finds the categories among one slot's values, and writes the position of its category over each value. */
function categorise(values: Float64Array, slot: number): Category[] {
  const categories: Category[] = [];
  // Most categories are small whole numbers, which an array finds several times faster than a Map.
  const ofSmall: (number | undefined)[] = [];
  const ofOthers = new SafeMap<number, number>();
  for (let entry = 0; entry < values.length; entry++) {
    const value = values[entry];
    const isSmall = (value & 0xff) === value;
    let position = isSmall ? ofSmall[value & 0xff] : ofOthers.get(value);
    if (position === undefined) {
      position = categories.push({ value, total: 0, observed: 0 }) - 1;
      checkCategories(categories.length, slot);
      if (isSmall) ofSmall[value] = position;
      else ofOthers.set(value, position);
    }
    categories[position].total++;
    values[entry] = position;
  }
  return categories;
}

function pValuesOfTable([matrix, rowLabels, labelCol]: LabelledRows): Float64Array {
  const ascending = classesOf(rowLabels, labelCol).sort(byLabel);
  const classes = ascending.map(({ rows }) => rows);
  checkCategories(classes.length, labelCol);
  const { offsets, values, labels } = transpose(matrix, classes);
  const classSizes = classes.map((rows) => rows.length);
  return allocate(Float64Array, matrix.size).map((_, slot) => {
    const end = offsets[slot + 1];
    let entry = offsets[slot];
    if (entry === end) return 1;
    const categories = categorise(values.subarray(entry, end), slot);
    return independence(slot, categories, classSizes, (label) => {
      const start = entry;
      for (; entry < end && labels[entry] === label; entry++) categories[values[entry]].observed++;
      return entry - start;
    });
  });
}

/** `byClass` counts the category's rows in each class. Classes are numbered in order of first appearance. */
type Counted = Category & { readonly byClass: Map<number, number> };

/** Keeps a count for each slot, category and class that occur together. */
function countingTest(size: number): SlotTest {
  const slots = new SafeMap<number, SafeMap<number, Counted>>();
  const classes = new SafeMap<number, { label: number; position: number; rows: number }>();
  const count = (slot: number, value: number, position: number): void => {
    const categories = slots.get(slot) ?? slots.set(slot, new SafeMap()).get(slot)!;
    let category = categories.get(value);
    if (!category) {
      categories.set(value, (category = { value, total: 0, observed: 0, byClass: new Map() }));
      checkCategories(categories.size, slot);
    }
    category.total++;
    category.byClass.set(position, (category.byClass.get(position) ?? 0) + 1);
  };
  return {
    add([matrix, labels, labelCol]) {
      for (const { label, rows } of classesOf(labels, labelCol)) {
        const known = classes.get(label) ?? { label, position: classes.size, rows: 0 };
        checkCategories(classes.set(label, known).size, labelCol);
        known.rows += rows.length;
        forEachNonZero(matrix, [rows], (slot, value) => count(slot, value, known.position));
      }
    },
    finish() {
      const ascending = [...classes.values()].sort(byLabel);
      const sizes = ascending.map(({ rows }) => rows);
      return allocate(Float64Array, size).map((_, slot) => {
        const categories = [...(slots.get(slot)?.values() ?? [])];
        if (categories.length === 0) return 1;
        return independence(slot, categories, sizes, (label) =>
          categories.reduce(
            (sum, each) => sum + (each.observed = each.byClass.get(ascending[label].position) ?? 0),
            0,
          ),
        );
      });
    },
  };
}

/** Going through the rows slot by slot is faster, but needs them all at once. */
export function chiSquaredTest(size: number, context: Pick<FitContext, 'isInMemory'>): SlotTest {
  return buffered<LabelledRows, Float64Array>(context, {
    whole: ([table]) => pValuesOfTable(table),
    streamed: () => countingTest(size),
  });
}
