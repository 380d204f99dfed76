// The F-tests of continuous slots: against a categorical label (ANOVA), and against a continuous one.
import { CinderError } from '../../errors/cinder-error.js';
import { allocate } from '../../wasm/arrays.js';
import { Moments } from '../../wasm/statistics.js';
import { addWeightedRows } from '../../wasm/weighted-rows.js';
import { fTail } from './distributions.js';
import { byClass, type SlotTest } from './slot-test.js';

/** As in Spark, an infinite statistic has no p-value. */
function pValue(explained: number, residual: number, modelDegrees: number, residualDegrees: number): number {
  const statistic = explained / modelDegrees / (residual / residualDegrees);
  // Dropping the last 16 bits makes slots tie that differ only by the order of their rows, as counts often do.
  const widened = statistic * (2 ** 16 + 1);
  return Number.isFinite(widened)
    ? fTail(widened - (widened - statistic), modelDegrees, residualDegrees)
    : NaN;
}

export function anovaTest(size: number): SlotTest {
  return byClass(({ vectors, classes }) => {
    if (classes.length < 2 || classes.length === vectors.length) {
      const reason =
        `Comparing classes needs at least two, and more rows than classes, but there are ${classes.length} in ${vectors.length} rows. ` +
        "If the label is a quantity, set labelType to 'continuous'.";
      throw new CinderError('INVALID_VALUE', reason);
    }
    const [overall, between, within] = [0, 0, 0].map(() => allocate(Float64Array, size));
    let seen = 0;
    for (const rows of classes) {
      const moments = new Moments(size);
      moments.accumulate(vectors.take(rows).matrix);
      const { means, variances } = moments.finish();
      const share = rows.length / (seen + rows.length);
      for (let slot = 0; slot < size; slot++) {
        const gap = means[slot] - overall[slot];
        overall[slot] += gap * share;
        between[slot] += seen * share * gap * gap;
        within[slot] += variances[slot] * (rows.length - 1);
      }
      seen += rows.length;
    }
    return between.map((explained, slot) =>
      pValue(explained, within[slot], classes.length - 1, seen - classes.length),
    );
  });
}

export function regressionTest(size: number): SlotTest {
  const slotMoments = new Moments(size);
  const labelMoments = new Moments(1);
  const products = allocate(Float64Array, size);
  // Labels are measured from the first batch's mean, which keeps the products from cancelling.
  let origin: number | undefined;
  return {
    accumulate(matrix, labels) {
      const from = (origin ??= labels.reduce((sum, label) => sum + label) / labels.length);
      const values = labels.map((label) => label - from);
      slotMoments.accumulate(matrix);
      labelMoments.accumulate({ rows: matrix.rows, size: 1, values });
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
