// What the statistical tests of each slot against a label have in common.
import { CinderError } from '../../errors/cinder-error.js';
import { GrowingArray } from '../../wasm/arrays.js';
import type { VectorRows } from '../../wasm/layouts.js';

export interface SlotTest {
  accumulate(matrix: VectorRows, labels: Float64Array): void;
  /** Each slot's p-value, or NaN where the test has no answer. */
  finish(): Float64Array;
}

export type StartTest = (size: number, isStream: boolean) => SlotTest;

export function notACategory(holder: string, row: number): CinderError {
  const reason = `${holder} is NaN, which is not a category. Drop or fill such rows first, as dropna and Imputer do.`;
  return new CinderError('INVALID_VALUE', reason, { row });
}

/** The rows that have each label. */
export function rowsByClass(labels: Float64Array): Map<number, Uint32Array> {
  const classes = new Map<number, GrowingArray<Uint32Array>>();
  for (let row = 0; row < labels.length; row++) {
    const label = labels[row];
    if (Number.isNaN(label)) throw notACategory('The label', row);
    if (!classes.has(label)) classes.set(label, new GrowingArray(Uint32Array, 4));
    classes.get(label)!.push(row);
  }
  return new Map(Array.from(classes, ([label, rows]) => [label, rows.finish()]));
}

/** By ascending label. */
export function ascendingValues<T>(byLabel: ReadonlyMap<number, T>): T[] {
  return Array.from(Float64Array.from(byLabel.keys()).sort(), (label) => byLabel.get(label)!);
}
