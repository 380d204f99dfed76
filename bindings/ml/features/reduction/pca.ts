import { CinderError } from '../../../base/errors.js';
import { checkAllocation } from '../../../base/limits.js';
import { allocate } from '../../../base/typed-arrays.js';
import { doubles, integerIn, matrixValues } from '../../../base/validation.js';
import { DenseMatrix } from '../../../linalg/dense-matrix.js';
import { dotMap } from '../../../linalg/dot-map.js';
import { basisCapacity, leadingEigenpairs } from '../../../linalg/lanczos.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { type FitContext, mapResult } from '../../../stats/accumulator.js';
import { covariance } from '../../../stats/covariance.js';
import type { Scatter } from '../../../stats/scatter.js';
import type { DenseVector } from '../../../types/vector.js';
import { estimator, model } from '../../stage/define.js';
import { vectorLearner } from '../../stage/learners.js';
import type { Learning } from '../../stage/learning-estimator.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, outputName, required } from '../../stage/param.js';

const params = {
  /** The vector column to project. */
  inputCol: required(columnName),
  /** The column of projections, which have size `k`. */
  outputCol: outputName(),
  /** The number of principal components to fit. */
  k: required(integerIn(1)),
};

/** `pc` holds the components end to end. */
const learnt = { pc: matrixValues, explainedVariance: doubles };

/** The share of a fit's progress that reading the rows stands for. The eigensolver has the rest. */
const READING_SHARE = 0.8;

/** A fitted PCA. As in Spark, it projects vectors without centring them. */
export class PCAModel extends model({
  name: 'PCAModel',
  params,
  learnt,
  validate: ({ pc, explainedVariance }) =>
    (pc.length === 0 || pc.length % explainedVariance.length !== 0) &&
    'pc does not hold one component for each explainedVariance.',
}) {
  /** The principal components, one in each column. The entry of largest magnitude in each is positive. */
  get pc(): DenseMatrix {
    const { pc, explainedVariance } = this.learnt;
    return this.once(
      'pc',
      () => new DenseMatrix(pc.length / explainedVariance.length, explainedVariance.length, pc),
    );
  }

  /** Each component's share of the total variance. */
  get explainedVariance(): DenseVector {
    return this.learntVector('explainedVariance');
  }

  override vectorMap(): VectorMap {
    const { pc, explainedVariance } = this.learnt;
    return dotMap(pc, explainedVariance.length);
  }
}

/** Makes the first entry of largest magnitude positive. Near ties count as ties, so rounding cannot decide. */
function orient(component: Float64Array): Float64Array {
  const largest = component.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const leader = component.find((value) => Math.abs(value) >= largest * (1 - 1e-8))!;
  return leader < 0 ? component.map((value) => 0 - value) : component;
}

function components(scatter: Scatter, k: number, { report }: FitContext): GivenLearnt<typeof learnt> {
  if (scatter.rows < 2) throw new CinderError('EMPTY_INPUT', 'Principal components need at least two rows.');
  const { variances } = scatter.statistics();
  const total = variances.reduce((sum, variance) => sum + variance, 0);
  const trace = total * (scatter.rows - 1);
  if (!Number.isFinite(trace)) {
    const found = variances.findIndex((variance) => !Number.isFinite(variance));
    const reason = `Slot ${Math.max(0, found)} holds NaN, an infinity or a value too large to square. Fill or drop such rows first.`;
    throw new CinderError('INVALID_VALUE', reason);
  }
  const size = variances.length;
  const pc = allocate(Float64Array, size * k);
  if (total === 0) {
    // No direction has any variance. Spark gives the axes, with shares of 0 / 0.
    for (let axis = 0; axis < k; axis++) pc[axis * size + axis] = 1;
    return { pc, explainedVariance: new Float64Array(k).fill(NaN) };
  }
  const pairs =
    scatter.pairs ??
    scatter.withProduct((multiply) =>
      leadingEigenpairs({
        multiply: (vector) => multiply(vector).map((value) => value / trace),
        diagonal: variances.map((variance) => variance / total),
        k,
        onStep: (found) => report(READING_SHARE + ((1 - READING_SHARE) * found) / (k + 1)),
      }),
    );
  pairs.forEach(({ vector }, i) => pc.set(orient(vector), i * size));
  return { pc, explainedVariance: pairs.map(({ value }) => Math.max(0, value)) };
}

/** Finds the `k` directions in which vectors vary most. */
export class PCA extends estimator({ name: 'PCA', params, model: PCAModel, spark: 'feature' }) {
  override learn(planner: Planner, context: FitContext): Learning<typeof learnt> {
    const { k } = this.params;
    const fit = vectorLearner(planner, this.params, (size) => {
      if (k > size) {
        const reason = `k is ${k}, but the vectors have only ${size} slots. Lower k.`;
        throw new CinderError('INVALID_PARAM', reason);
      }
      checkAllocation(`The search for ${k} components of ${size} slots`, 8 * size * basisCapacity(size, k));
      const rows = covariance(context, size, k, (fraction) => context.report(READING_SHARE * fraction));
      return mapResult(rows, (scatter) => components(scatter, k, context));
    });
    return { ...fit, firstPassShare: READING_SHARE };
  }
}
