import { numberIn } from '../../../base/validation.js';
import type { Learner } from '../../../exec/fit/learner.js';
import type { Planner } from '../../../plan/planner.js';
import { mapResult } from '../../../stats/accumulator.js';
import { SlotMoments } from '../../../stats/slot-statistics.js';
import { estimator } from '../../stage/define.js';
import { vectorLearner } from '../../stage/learners.js';
import { withDefault } from '../../stage/param.js';
import { type Selection, selectorModel, selectorParams } from './selector-model.js';

const params = {
  ...selectorParams,
  /** A slot is kept if its sample variance is above this. */
  varianceThreshold: withDefault(numberIn(0), 0),
};

/** A fitted VarianceThresholdSelector. */
export class VarianceThresholdSelectorModel extends selectorModel('VarianceThresholdSelectorModel', params) {}

/** Drops the slots of a vector that vary too little, and those that hold NaN or an infinity. */
export class VarianceThresholdSelector extends estimator({
  name: 'VarianceThresholdSelector',
  params,
  model: VarianceThresholdSelectorModel,
  spark: 'feature',
}) {
  override learn(planner: Planner): Learner<Selection> {
    const { featuresCol, outputCol, varianceThreshold } = this.params;
    return vectorLearner(planner, { inputCol: featuresCol, outputCol }, (size) =>
      mapResult(new SlotMoments(size), ({ variances }) => {
        const selectedFeatures: number[] = [];
        variances.forEach((variance, slot) => variance > varianceThreshold && selectedFeatures.push(slot));
        return { selectedFeatures };
      }),
    );
  }
}
