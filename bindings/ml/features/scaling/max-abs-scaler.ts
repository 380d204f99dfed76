import { doubles } from '../../../base/validation.js';
import { scaleMap } from '../../../linalg/slot-maps.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import { mapResult } from '../../../stats/accumulator.js';
import { slotExtremes } from '../../../stats/slot-statistics.js';
import type { DenseVector } from '../../../types/vector.js';
import { estimator, model } from '../../stage/define.js';
import { vectorLearner } from '../../stage/learners.js';
import type { Learning } from '../../stage/learning-estimator.js';
import { ScalerModel, scalerParams as params } from './scaler-model.js';

const learnt = { maxAbs: doubles };

/** A fitted MaxAbsScaler. */
export class MaxAbsScalerModel extends model({
  name: 'MaxAbsScalerModel',
  base: ScalerModel,
  params,
  learnt,
  spark: 'feature',
  sparkData: { maxAbs: 'vector' },
}) {
  /** Each slot's largest magnitude in training. */
  get maxAbs(): DenseVector {
    return this.learntVector('maxAbs');
  }

  override vectorMap(): VectorMap {
    return scaleMap(this.#divisors().map((divisor) => 1 / divisor));
  }

  override inverseMap(): VectorMap {
    return scaleMap(this.#divisors());
  }

  #divisors(): Float64Array {
    return this.learnt.maxAbs.map((largest) => (largest === 0 ? 1 : largest));
  }
}

/** Divides each slot by its largest magnitude in training, unless that is 0. A sparse vector stays sparse. */
export class MaxAbsScaler extends estimator({
  name: 'MaxAbsScaler',
  params,
  model: MaxAbsScalerModel,
  spark: 'feature',
}) {
  override learn(planner: Planner): Learning<typeof learnt> {
    return vectorLearner(planner, this.params, (size) =>
      mapResult(slotExtremes(size), ({ minima, maxima }) => ({
        maxAbs: maxima.map((maximum, slot) => Math.max(Math.abs(minima[slot]), Math.abs(maximum))),
      })),
    );
  }
}
