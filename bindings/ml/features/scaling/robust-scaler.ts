import { CinderError } from '../../../base/errors.js';
import { allocate } from '../../../base/typed-arrays.js';
import { anyNumber, doubles, flag, numberIn, where } from '../../../base/validation.js';
import type { Planner } from '../../../plan/planner.js';
import { type FitContext, mapResult } from '../../../stats/accumulator.js';
import { type SlotQuantiles, slotQuantiles } from '../../../stats/slot-quantiles.js';
import type { DenseVector } from '../../../types/vector.js';
import { estimator, model } from '../../stage/define.js';
import { vectorLearner } from '../../stage/learners.js';
import type { Learning } from '../../stage/learning-estimator.js';
import type { GivenLearnt } from '../../stage/model.js';
import { withDefault } from '../../stage/param.js';
import { type Centring, CentringModel } from './centring-model.js';
import { scalerParams } from './scaler-model.js';

const probability = where(anyNumber, 'a number above 0 and below 1', (value) => value > 0 && value < 1);

const params = {
  ...scalerParams,
  /** The quantile at which a slot's range starts. */
  lower: withDefault(probability, 0.25),
  /** The quantile at which a slot's range ends. */
  upper: withDefault(probability, 0.75),
  /** Whether to subtract each slot's median. This makes sparse vectors dense. */
  withCentering: withDefault(flag, false),
  /** Whether to divide each slot by its range. A slot whose range is 0 becomes 0. */
  withScaling: withDefault(flag, true),
  /** The error that `fitStream` allows in a quantile's rank, as a share of the rows. `fit` is always exact. */
  relativeError: withDefault(numberIn(0, 1), 0.001),
};

const learnt = { median: doubles, range: doubles };

/** A fitted RobustScaler. */
export class RobustScalerModel extends model({
  name: 'RobustScalerModel',
  base: CentringModel,
  params,
  learnt,
  validate: ({ median, range }) => median.length !== range.length && 'median and range differ in length.',
  spark: 'feature',
  sparkData: { range: 'vector', median: 'vector' },
}) {
  /** Each slot's median. Of an even number of values, it is the lower of the middle two. */
  get median(): DenseVector {
    return this.learntVector('median');
  }

  /** Each slot's `upper` quantile less its `lower` one. */
  get range(): DenseVector {
    return this.learntVector('range');
  }

  protected override centring(): Centring {
    const { withCentering: centres, withScaling: scales } = this.params;
    return { centre: this.learnt.median, spread: this.learnt.range, centres, scales };
  }
}

function mediansAndRanges(size: number, forEachSlot: SlotQuantiles): GivenLearnt<typeof learnt> {
  const median = allocate(Float64Array, size);
  const range = allocate(Float64Array, size);
  forEachSlot((slot, found) => {
    if (found.length === 0) {
      const reason = `Slot ${slot} holds nothing but NaN, so it has no median. Fill it, or leave it out.`;
      throw new CinderError('EMPTY_INPUT', reason);
    }
    median[slot] = found[1];
    range[slot] = found[2] - found[0];
  });
  return { median, range };
}

/** Scales each slot of a vector by a range between two quantiles, which outliers do not move. NaN is ignored. */
export class RobustScaler extends estimator({
  name: 'RobustScaler',
  params,
  model: RobustScalerModel,
  spark: 'feature',
}) {
  override learn(planner: Planner, context: FitContext): Learning<typeof learnt> {
    const { lower, upper, relativeError } = this.params;
    if (lower >= upper) {
      const reason = `lower must be below upper, but they are ${lower} and ${upper}.`;
      throw new CinderError('INVALID_PARAM', reason);
    }
    return vectorLearner(planner, this.params, (size) =>
      mapResult(slotQuantiles(context, size, [lower, 0.5, upper], relativeError), (found) =>
        mediansAndRanges(size, found),
      ),
    );
  }
}
