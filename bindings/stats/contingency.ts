// Pearson's test of independence, from counts.
import { CinderError } from '../base/errors.js';
import { chiSquaredTail } from './distributions.js';

const MAX_CATEGORIES = 10_000;

/** `source` is a slot's number, or the name of the label's column. */
export function checkCategories(count: number, source: number | string): void {
  if (count <= MAX_CATEGORIES) return;
  const column = typeof source === 'string' ? source : undefined;
  const reason =
    `${column ? 'The label' : `Slot ${source}`} has more than ${MAX_CATEGORIES} distinct values, but the chi-squared test is for categories. ` +
    "Bucket them first, or use UnivariateFeatureSelector with 'continuous' types.";
  throw new CinderError('INVALID_VALUE', reason, column ? { column } : {});
}

/** One value that a slot takes: in how many rows, and in how many of the class at hand. */
export interface Category {
  readonly value: number;
  total: number;
  observed: number;
}

/**
 * A slot's p-value, from its categories other than 0. For each class in turn, `observe` sets their `observed`
 * and gives the sum.
 */
export function independence(
  slot: number,
  nonZero: readonly Category[],
  classSizes: readonly number[],
  observe: (label: number) => number,
): number {
  const rows = classSizes.reduce((sum, size) => sum + size);
  const zero: Category = {
    value: 0,
    total: nonZero.reduce((left, { total }) => left - total, rows),
    observed: 0,
  };
  // The cells are summed in Spark's order, so that rounding parts the same near ties.
  const ascending = [...nonZero, ...(zero.total > 0 ? [zero] : [])].sort((a, b) => a.value - b.value);
  checkCategories(ascending.length, slot);
  const degrees = (ascending.length - 1) * (classSizes.length - 1);
  if (degrees === 0) return 1;
  let statistic = 0;
  for (let label = 0; label < classSizes.length; label++) {
    zero.observed = classSizes[label] - observe(label);
    for (const category of ascending) {
      const expected = (classSizes[label] * category.total) / rows;
      statistic += (category.observed - expected) ** 2 / expected;
      category.observed = 0;
    }
  }
  return chiSquaredTail(statistic, degrees);
}
