import { doubles, flag } from '../../../base/validation.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { type DenseVector, frozenVector } from '../../../types/vector.js';
import { Moments } from '../../../wasm/statistics.js';
import { estimator } from '../../stage/define.js';
import { type Learner, vectorLearner } from '../../stage/learner.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';
import { type Centring, centringMap, inverseCentringMap } from './centring.js';
import { scalerModel } from './scaler-model.js';

const params = {
  /** The vector column to scale. */
  inputCol: required(columnName),
  /** The column of scaled vectors. */
  outputCol: outputName(),
  /** Whether to subtract each slot's mean. This makes sparse vectors dense. */
  withMean: withDefault(flag, false),
  /** Whether to divide each slot by its sample standard deviation. A constant slot becomes 0. */
  withStd: withDefault(flag, true),
};

const learnt = { mean: doubles, std: doubles };

/** A fitted StandardScaler. */
export class StandardScalerModel extends scalerModel(
  'StandardScalerModel',
  params,
  learnt,
  ({ mean, std }) => mean.length !== std.length && 'mean and std differ in length.',
) {
  #mean?: DenseVector;
  #std?: DenseVector;

  /** Each slot's mean. */
  get mean(): DenseVector {
    return (this.#mean ??= frozenVector(this.learnt.mean));
  }

  /** Each slot's sample standard deviation. */
  get std(): DenseVector {
    return (this.#std ??= frozenVector(this.learnt.std));
  }

  /** @internal */
  override vectorMap(): VectorMap {
    return centringMap(this.#centring());
  }

  /** @internal */
  override inverseMap(): VectorMap {
    return inverseCentringMap(this.#centring());
  }

  #centring(): Centring {
    const { withMean, withStd } = this.params;
    return { centre: this.learnt.mean, spread: this.learnt.std, centres: withMean, scales: withStd };
  }
}

/** Scales each slot of a vector to a standard deviation of 1, and optionally to a mean of 0. */
export class StandardScaler extends estimator('StandardScaler', params, StandardScalerModel) {
  /** @internal */
  learn(planner: Planner): Learner<GivenLearnt<typeof learnt>> {
    return vectorLearner(planner, this.params, (size) => {
      const moments = new Moments(size);
      return {
        accumulate: (matrix) => moments.accumulate(matrix),
        finish() {
          const { means, variances } = moments.finish();
          return { mean: means, std: variances.map(Math.sqrt) };
        },
      };
    });
  }
}
