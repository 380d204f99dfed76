import { CinderError } from '../../../base/errors.js';
import { anyNumber, doubles } from '../../../base/validation.js';
import { affineMap, filled } from '../../../linalg/slot-maps.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { mapResult } from '../../../stats/accumulator.js';
import { slotExtremes } from '../../../stats/slot-statistics.js';
import type { DenseVector } from '../../../types/vector.js';
import { estimator, model } from '../../stage/define.js';
import { vectorLearner } from '../../stage/learners.js';
import type { Learning } from '../../stage/learning-estimator.js';
import { type Values, withDefault } from '../../stage/param.js';
import { ScalerModel, scalerParams } from './scaler-model.js';

const params = {
  ...scalerParams,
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
export class MinMaxScalerModel extends model({
  name: 'MinMaxScalerModel',
  base: ScalerModel,
  params,
  learnt,
  validate: ({ originalMin, originalMax }) =>
    originalMin.length !== originalMax.length && 'originalMin and originalMax differ in length.',
  spark: 'feature',
  sparkData: { originalMin: 'vector', originalMax: 'vector' },
}) {
  /** Each slot's smallest training value. */
  get originalMin(): DenseVector {
    return this.learntVector('originalMin');
  }

  /** Each slot's largest training value. */
  get originalMax(): DenseVector {
    return this.learntVector('originalMax');
  }

  override vectorMap(): VectorMap {
    const { min, span } = targetRange(this.params);
    const middle = (min + this.params.max) / 2;
    const scale = this.#ranges().map((range) => (range === 0 ? 0 : span / range));
    const offset = scale.map((factor) => (factor === 0 ? middle : min));
    return affineMap({ shift: this.learnt.originalMin, scale, offset, pinsConstants: true });
  }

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
export class MinMaxScaler extends estimator({
  name: 'MinMaxScaler',
  params,
  model: MinMaxScalerModel,
  spark: 'feature',
}) {
  override learn(planner: Planner): Learning<typeof learnt> {
    targetRange(this.params);
    return vectorLearner(planner, this.params, (size) =>
      mapResult(slotExtremes(size), ({ minima, maxima }) => ({ originalMin: minima, originalMax: maxima })),
    );
  }
}
