import { doubles } from '../../../base/validation.js';
import { scaleMap } from '../../../linalg/slot-maps.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { type DenseVector, frozenVector } from '../../../types/vector.js';
import { Extremes } from '../../../wasm/statistics.js';
import { estimator } from '../../stage/define.js';
import { type Learner, vectorLearner } from '../../stage/learner.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, outputName, required } from '../../stage/param.js';
import { scalerModel } from './scaler-model.js';

const params = {
  /** The vector column to scale. */
  inputCol: required(columnName),
  /** The column of scaled vectors. */
  outputCol: outputName(),
};

const learnt = { maxAbs: doubles };

/** A fitted MaxAbsScaler. */
export class MaxAbsScalerModel extends scalerModel('MaxAbsScalerModel', params, learnt) {
  #maxAbs?: DenseVector;

  /** Each slot's largest magnitude in training. */
  get maxAbs(): DenseVector {
    return (this.#maxAbs ??= frozenVector(this.learnt.maxAbs));
  }

  /** @internal */
  override vectorMap(): VectorMap {
    return scaleMap(this.#divisors().map((divisor) => 1 / divisor));
  }

  /** @internal */
  override inverseMap(): VectorMap {
    return scaleMap(this.#divisors());
  }

  #divisors(): Float64Array {
    return this.learnt.maxAbs.map((largest) => (largest === 0 ? 1 : largest));
  }
}

/** Divides each slot by its largest magnitude in training, unless that is 0. A sparse vector stays sparse. */
export class MaxAbsScaler extends estimator('MaxAbsScaler', params, MaxAbsScalerModel) {
  /** @internal */
  learn(planner: Planner): Learner<GivenLearnt<typeof learnt>> {
    return vectorLearner(planner, this.params, (size) => {
      const extremes = new Extremes(size);
      return {
        accumulate: (matrix) => extremes.accumulate(matrix),
        finish() {
          const { minima, maxima } = extremes.finish();
          return {
            maxAbs: maxima.map((maximum, slot) => Math.max(Math.abs(minima[slot]), Math.abs(maximum))),
          };
        },
      };
    });
  }
}
