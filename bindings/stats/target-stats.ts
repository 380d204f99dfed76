// What TargetEncoder learns of one column.
import { CinderError } from '../base/errors.js';
import { MAX_INT } from '../base/limits.js';
import { SafeMap } from '../base/safe-map.js';
import { doubles, type Given, type Kept, recordOf, where } from '../base/validation.js';
import { checkLabelCount, MAX_LABELS } from '../columns/dictionary.js';
import type { NumberColumn } from '../columns/number-column.js';
import { isIndex, notAnIndex } from '../types/field.js';
import type { Accumulator } from './accumulator.js';

/** The keys for all rows together, and for the rows whose category is null. */
export const ALL_ROWS = -1;
export const NULL_CATEGORY = MAX_INT;

/** For each category: its number of rows, and their number of ones (if binary) or their mean target. */
export const targetStats = where(
  recordOf({ categories: doubles, counts: doubles, targets: doubles }),
  'an object whose categories (with -1 among them), counts (above 0) and targets are equally long',
  ({ categories, counts, targets }) =>
    categories.includes(ALL_ROWS) &&
    categories.length <= MAX_LABELS &&
    counts.length === categories.length &&
    targets.length === categories.length &&
    counts.every((count) => count > 0),
);

interface Total {
  readonly category: number;
  count: number;
  sum: number;
}

export class TargetTotals implements Accumulator<[NumberColumn, Float64Array], Given<typeof targetStats>> {
  private readonly all: Total = { category: ALL_ROWS, count: 0, sum: 0 };
  private readonly totals = new SafeMap<number, Total>().set(ALL_ROWS, this.all);

  constructor(
    private readonly isBinary: boolean,
    private readonly labelCol: string,
  ) {}

  /** Rows whose target is NaN are left out. */
  add([{ values, validity }, targets]: [NumberColumn, Float64Array]): void {
    const { all, totals } = this;
    for (let row = 0; row < targets.length; row++) {
      const target = targets[row];
      if (Number.isNaN(target)) continue;
      const category = validity?.[row] === 0 ? NULL_CATEGORY : values[row];
      if (!isIndex(category, MAX_INT + 1)) throw notAnIndex(category, MAX_INT, { row });
      let total = totals.get(category);
      if (!total) {
        checkLabelCount(totals.size + 1);
        totals.set(category, (total = { category, count: 0, sum: 0 }));
      }
      total.count++;
      total.sum += target;
      all.count++;
      all.sum += target;
    }
  }

  finish(): Given<typeof targetStats> {
    if (this.all.count === 0)
      throw new CinderError('EMPTY_INPUT', 'There are no rows with a target to fit on.', {
        column: this.labelCol,
      });
    const totals = [...this.totals.values()].sort((a, b) => a.category - b.category);
    return {
      categories: totals.map(({ category }) => category),
      counts: totals.map(({ count }) => count),
      targets: totals.map(({ count, sum }) => (this.isBinary ? sum : sum / count)),
    };
  }
}

export interface Encodings {
  readonly byCategory: ReadonlyMap<number | null, number>;
  /** For a category that training did not see. */
  readonly overall: number;
}

/** Blends each category's mean with the overall one, by its number of rows. */
export function encodingsOf(
  { categories, counts, targets }: Kept<typeof targetStats>,
  isBinary: boolean,
  smoothing: number,
): Encodings {
  const meanAt = (i: number): number => (isBinary ? targets[i] / counts[i] : targets[i]);
  const all = categories.indexOf(ALL_ROWS);
  const blendAt = (i: number): number => {
    const weight = counts[i] / (counts[i] + smoothing);
    return weight * meanAt(i) + (1 - weight) * meanAt(all);
  };
  const byCategory = new SafeMap<number | null, number>();
  categories.forEach((category, i) => {
    if (i !== all) byCategory.set(category === NULL_CATEGORY ? null : category, blendAt(i));
  });
  return { byCategory, overall: blendAt(all) };
}
