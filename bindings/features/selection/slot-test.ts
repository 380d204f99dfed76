// What the statistical tests of each slot against a label have in common.
import { VectorColumn } from '../../data/vector-column.js';
import { CinderError } from '../../errors/cinder-error.js';
import { GrowingArray } from '../../wasm/arrays.js';
import type { VectorRows } from '../../wasm/layouts.js';

export interface SlotTest {
  accumulate(matrix: VectorRows, labels: Float64Array): void;
  /** Each slot's p-value, or NaN where the test has no answer. */
  finish(): Float64Array;
}

/** Every row, with the row numbers of each class, by ascending label. */
export interface Classes {
  readonly vectors: VectorColumn;
  readonly classes: readonly Uint32Array[];
}

export function notACategory(holder: string, row: number): CinderError {
  const reason = `${holder} is NaN, which is not a category. Drop or fill such rows first, as dropna and Imputer do.`;
  return new CinderError('INVALID_VALUE', reason, { row });
}

/** A test that needs the rows class by class. It keeps them, since a total for each class and slot can be far larger. */
export function byClass(test: (grouped: Classes) => Float64Array): SlotTest {
  const batches: VectorColumn[] = [];
  const rowsByLabel = new Map<number, GrowingArray<Uint32Array>>();
  let row = 0;
  return {
    accumulate(matrix, labels) {
      batches.push(new VectorColumn(matrix));
      for (const label of labels) {
        if (Number.isNaN(label)) throw notACategory('The label', row);
        if (!rowsByLabel.has(label)) rowsByLabel.set(label, new GrowingArray(Uint32Array, 4));
        rowsByLabel.get(label)!.push(row++);
      }
    },
    finish() {
      const [first, ...others] = batches;
      const labels = Float64Array.from(rowsByLabel.keys()).sort();
      return test({
        vectors: others.length > 0 ? first.concat(others) : first,
        classes: Array.from(labels, (label) => rowsByLabel.get(label)!.finish()),
      });
    },
  };
}
