// The F-tests of continuous slots: against a categorical label (ANOVA), and against a continuous one.
import { CinderError } from '../base/errors.js';
import { SafeMap } from '../base/safe-map.js';
import { allocate, type VectorRows } from '../base/typed-arrays.js';
import { VectorColumn } from '../columns/vector-column.js';
import { addWeightedRows } from '../wasm/statistics.js';
import { fTail } from './distributions.js';
import { SlotMoments } from './slot-statistics.js';
import { byLabel, classesOf, type SlotTest } from './slot-test.js';

/** What the objects of a matrix take, in doubles. */
const PART_OVERHEAD = 64;

/** As in Spark, an infinite statistic has no p-value. */
function pValue(explained: number, residual: number, modelDegrees: number, residualDegrees: number): number {
  const statistic = explained / modelDegrees / (residual / residualDegrees);
  // Dropping the last 16 bits makes slots tie that differ only by the order of their rows, as counts often do.
  const widened = statistic * (2 ** 16 + 1);
  return Number.isFinite(widened)
    ? fTail(widened - (widened - statistic), modelDegrees, residualDegrees)
    : NaN;
}

/** A class's rows are kept for as long as they take less room than a running total for each slot. */
class ClassRows {
  rows = 0;
  private kept: VectorRows[] = [];
  private room: number;
  private running?: SlotMoments;

  constructor(
    readonly label: number,
    private readonly size: number,
  ) {
    this.room = 3 * size;
  }

  add(matrix: VectorRows): void {
    this.rows += matrix.rows;
    this.kept.push(matrix);
    this.room -= 2 * matrix.values.length + matrix.rows + PART_OVERHEAD;
    if (this.room >= 0) return;
    this.running = this.moments();
    [this.kept, this.room] = [[], 3 * this.size];
  }

  /** The moments of all its rows. This adds the kept rows to the running totals, so do not call it twice for them. */
  moments(): SlotMoments {
    const moments = this.running ?? new SlotMoments(this.size);
    for (const matrix of this.kept) moments.add(matrix);
    return moments;
  }
}

function compareClasses(classes: readonly ClassRows[], size: number): Float64Array {
  const total = classes.reduce((sum, { rows }) => sum + rows, 0);
  if (classes.length < 2 || classes.length === total) {
    const reason =
      `Comparing classes needs at least two, and more rows than classes, but there are ${classes.length} in ${total} rows. ` +
      "If the label is a quantity, set labelType to 'continuous'.";
    throw new CinderError('INVALID_VALUE', reason);
  }
  const [overall, between, within] = [0, 0, 0].map(() => allocate(Float64Array, size));
  let seen = 0;
  for (const each of classes) {
    const { means, variances } = each.moments().finish();
    const share = each.rows / (seen + each.rows);
    for (let slot = 0; slot < size; slot++) {
      const gap = means[slot] - overall[slot];
      overall[slot] += gap * share;
      between[slot] += seen * share * gap * gap;
      within[slot] += variances[slot] * (each.rows - 1);
    }
    seen += each.rows;
  }
  return between.map((explained, slot) =>
    pValue(explained, within[slot], classes.length - 1, seen - classes.length),
  );
}

export function anovaTest(size: number): SlotTest {
  const classes = new SafeMap<number, ClassRows>();
  return {
    add([matrix, labels, labelCol]) {
      const vectors = new VectorColumn(matrix);
      for (const { label, rows } of classesOf(labels, labelCol)) {
        if (!classes.has(label)) classes.set(label, new ClassRows(label, size));
        classes.get(label)!.add(vectors.take(rows).matrix);
      }
    },
    finish: () => compareClasses([...classes.values()].sort(byLabel), size),
  };
}

export function regressionTest(size: number): SlotTest {
  const slotMoments = new SlotMoments(size);
  const labelMoments = new SlotMoments(1);
  const products = allocate(Float64Array, size);
  // Labels are measured from the first batch's mean, which keeps the products from cancelling.
  let origin: number | undefined;
  return {
    add([matrix, labels]) {
      const from = (origin ??= labels.reduce((sum, label) => sum + label) / labels.length);
      const values = labels.map((label) => label - from);
      slotMoments.add(matrix);
      labelMoments.add({ rows: matrix.rows, size: 1, values });
      addWeightedRows(matrix, values, products);
    },
    finish() {
      const { rows } = slotMoments;
      if (rows < 3) throw new CinderError('EMPTY_INPUT', 'Testing a correlation needs at least three rows.');
      const { means, variances } = slotMoments.finish();
      const label = labelMoments.finish();
      return products.map((product, slot) => {
        const covariance = (product - rows * label.means[0] * means[slot]) / (rows - 1);
        const explained = (covariance / Math.sqrt(variances[slot]) / Math.sqrt(label.variances[0])) ** 2;
        // Rounding can take a perfect correlation to 1 or past it, and it must still rank first.
        return pValue(explained, Math.max(1 - explained, Number.EPSILON), 1, rows - 2);
      });
    },
  };
}
