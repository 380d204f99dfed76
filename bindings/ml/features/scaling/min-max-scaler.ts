import { CinderError } from '../../../base/cinder-error.js';
import { anyNumber, doubles } from '../../../base/validation.js';
import { affineMap, filled } from '../../../linalg/slot-maps.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { type DenseVector, frozenVector } from '../../../types/vector.js';
import { Extremes } from '../../../wasm/statistics.js';
import { estimator } from '../../stage/define.js';
import { type Learner, vectorLearner } from '../../stage/learner.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, outputName, required, type Values, withDefault } from '../../stage/param.js';
import { scalerModel } from './scaler-model.js';

const params = {
  /** The vector column to scale. */
  inputCol: required(columnName),
  /** The column of scaled vectors. */
  outputCol: outputName(),
  /** What each slot's smallest training value becomes. */
  min: withDefault(anyNumber, 0),
  /** What each slot's largest training value becomes. */
  max: withDefault(anyNumber, 1),
};

const learnt = { originalMin: doubles, originalMax: doubles };

function targetRange({ min, max }: Values<typeof params>): { min: number; span: number } {
  if (min < max) return { min, span: max - min };
  throw new CinderError('INVALID_PARAM', `min must be below max, but they are ${min} and ${max}.`);
}

/** A fitted MinMaxScaler. */
export class MinMaxScalerModel extends scalerModel(
  'MinMaxScalerModel',
  params,
  learnt,
  ({ originalMin, originalMax }) =>
    originalMin.length !== originalMax.length && 'originalMin and originalMax differ in length.',
) {
  #originalMin?: DenseVector;
  #originalMax?: DenseVector;

  /** Each slot's smallest training value. */
  get originalMin(): DenseVector {
    return (this.#originalMin ??= frozenVector(this.learnt.originalMin));
  }

  /** Each slot's largest training value. */
  get originalMax(): DenseVector {
    return (this.#originalMax ??= frozenVector(this.learnt.originalMax));
  }

  /** @internal */
  override vectorMap(): VectorMap {
    const { min, span } = targetRange(this.params);
    const middle = (min + this.params.max) / 2;
    const scale = this.#ranges().map((range) => (range === 0 ? 0 : span / range));
    const offset = scale.map((factor) => (factor === 0 ? middle : min));
    return affineMap({ shift: this.learnt.originalMin, scale, offset, pinsConstants: true });
  }

  /** @internal */
  override inverseMap(): VectorMap {
    const { min, span } = targetRange(this.params);
    const scale = this.#ranges().map((range) => range / span);
    return affineMap({ shift: filled(scale.length, min), scale, offset: this.learnt.originalMin });
  }

  #ranges(): Float64Array {
    const { originalMin, originalMax } = this.learnt;
    return originalMax.map((largest, slot) => largest - originalMin[slot]);
  }
}

/** Rescales each slot of a vector to the range from `min` to `max`. A constant slot goes to the middle. */
export class MinMaxScaler extends estimator('MinMaxScaler', params, MinMaxScalerModel) {
  /** @internal */
  learn(planner: Planner): Learner<GivenLearnt<typeof learnt>> {
    targetRange(this.params);
    return vectorLearner(planner, this.params, (size) => {
      const extremes = new Extremes(size);
      return {
        accumulate: (matrix) => extremes.accumulate(matrix),
        finish() {
          const { minima, maxima } = extremes.finish();
          return { originalMin: minima, originalMax: maxima };
        },
      };
    });
  }
}
