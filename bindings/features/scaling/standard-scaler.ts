import { type DenseVector, frozenVector, type Vector, type VectorLike } from '../../data/vector.js';
import { doubles, flag } from '../../errors/rules.js';
import type { DataFrame } from '../../frame/data-frame.js';
import { estimator, model } from '../../stage/define.js';
import { type Learner, vectorLearner } from '../../stage/learner.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';
import type { Planner } from '../../stage/planner.js';
import { planVectorMap, type VectorMap } from '../../stage/vector-map.js';
import { Moments } from '../../wasm/statistics.js';
import { Inverse, type InverseOptions } from './inverse.js';
import { affineMap, filled, scaleMap } from './slot-maps.js';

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
export class StandardScalerModel extends model(
  'StandardScalerModel',
  params,
  learnt,
  ({ mean, std }) => mean.length !== std.length && 'mean and std differ in length.',
) {
  #mean?: DenseVector;
  #std?: DenseVector;
  readonly #inverse = new Inverse(this, () => this.#inverseMap());

  /** Each slot's mean. */
  get mean(): DenseVector {
    return (this.#mean ??= frozenVector(this.learnt.mean));
  }

  /** Each slot's sample standard deviation. */
  get std(): DenseVector {
    return (this.#std ??= frozenVector(this.learnt.std));
  }

  /** Undoes the scaling of a vector, or of a table's `outputCol` into its `inputCol`. */
  inverseTransform(vector: VectorLike): Vector;
  inverseTransform(frame: DataFrame, options?: InverseOptions): DataFrame;
  inverseTransform(input: VectorLike | DataFrame, options?: InverseOptions): Vector | DataFrame {
    return this.#inverse.apply(input, options);
  }

  /** @internal */
  override vectorMap(): VectorMap {
    const { withMean, withStd } = this.params;
    const { mean, std } = this.learnt;
    const scale = withStd
      ? std.map((deviation) => (deviation === 0 ? 0 : 1 / deviation))
      : filled(std.length, 1);
    return withMean
      ? affineMap({ shift: mean, scale, offset: filled(std.length, -0) }, true)
      : scaleMap(scale);
  }

  /** @internal */
  protected plan(planner: Planner): void {
    planVectorMap(planner, this.params, this.vectorMap());
  }

  #inverseMap(): VectorMap {
    const { withMean, withStd } = this.params;
    const { mean, std } = this.learnt;
    // Scaling wipes out a constant slot, but its value is known: it is the mean.
    const offset = mean.map((value, slot) => (withMean || (withStd && std[slot] === 0) ? value : -0));
    return affineMap({ shift: filled(std.length, 0), scale: withStd ? std : filled(std.length, 1), offset });
  }
}

/** Scales each slot of a vector to a standard deviation of 1, and optionally to a mean of 0. */
export class StandardScaler extends estimator('StandardScaler', params, StandardScalerModel) {
  /** @internal */
  protected learn(planner: Planner): Learner<GivenLearnt<typeof learnt>> {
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
