import { doubles, flag } from '../../../base/validation.js';
import type { Planner } from '../../../plan/planner.js';
import { mapResult } from '../../../stats/accumulator.js';
import { SlotMoments } from '../../../stats/slot-statistics.js';
import type { DenseVector } from '../../../types/vector.js';
import { estimator, model } from '../../stage/define.js';
import { vectorLearner } from '../../stage/learners.js';
import type { Learning } from '../../stage/learning-estimator.js';
import { withDefault } from '../../stage/param.js';
import { type Centring, CentringModel } from './centring-model.js';
import { scalerParams } from './scaler-model.js';

const params = {
  ...scalerParams,
  /** Whether to subtract each slot's mean. This makes sparse vectors dense. */
  withMean: withDefault(flag, false),
  /** Whether to divide each slot by its sample standard deviation. A constant slot becomes 0. */
  withStd: withDefault(flag, true),
};

const learnt = { mean: doubles, std: doubles };

/** A fitted StandardScaler. */
export class StandardScalerModel extends model({
  name: 'StandardScalerModel',
  base: CentringModel,
  params,
  learnt,
  validate: ({ mean, std }) => mean.length !== std.length && 'mean and std differ in length.',
  spark: 'feature',
  sparkData: { std: 'vector', mean: 'vector' },
}) {
  /** Each slot's mean. */
  get mean(): DenseVector {
    return this.learntVector('mean');
  }

  /** Each slot's sample standard deviation. */
  get std(): DenseVector {
    return this.learntVector('std');
  }

  protected override centring(): Centring {
    const { withMean, withStd } = this.params;
    return { centre: this.learnt.mean, spread: this.learnt.std, centres: withMean, scales: withStd };
  }
}

/** Scales each slot of a vector to a standard deviation of 1, and optionally to a mean of 0. */
export class StandardScaler extends estimator({
  name: 'StandardScaler',
  params,
  model: StandardScalerModel,
  spark: 'feature',
}) {
  override learn(planner: Planner): Learning<typeof learnt> {
    return vectorLearner(planner, this.params, (size) =>
      mapResult(new SlotMoments(size), ({ means, variances }) => ({
        mean: means,
        std: variances.map(Math.sqrt),
      })),
    );
  }
}
