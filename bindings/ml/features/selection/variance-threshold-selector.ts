import { numberIn } from '../../../base/validation.js';
import type { Planner } from '../../../plan/planner.js';
import { Moments } from '../../../wasm/statistics.js';
import { estimator } from '../../stage/define.js';
import { type Learner, vectorLearner } from '../../stage/learner.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, outputName, withDefault } from '../../stage/param.js';
import { type learnt, selectorModel } from './selector-model.js';

const params = {
  /** The vector column to select from. */
  featuresCol: withDefault(columnName, 'features'),
  /** The column of the kept slots, in the order that they had. */
  outputCol: outputName(),
  /** A slot is kept if its sample variance is above this. */
  varianceThreshold: withDefault(numberIn(0), 0),
};

/** A fitted VarianceThresholdSelector. */
export class VarianceThresholdSelectorModel extends selectorModel('VarianceThresholdSelectorModel', params) {}

/** Drops the slots of a vector that vary too little, and those that hold NaN or an infinity. */
export class VarianceThresholdSelector extends estimator(
  'VarianceThresholdSelector',
  params,
  VarianceThresholdSelectorModel,
) {
  /** @internal */
  learn(planner: Planner): Learner<GivenLearnt<typeof learnt>> {
    const { featuresCol, outputCol, varianceThreshold } = this.params;
    return vectorLearner(planner, { inputCol: featuresCol, outputCol }, (size) => {
      const moments = new Moments(size);
      return {
        accumulate: (matrix) => moments.accumulate(matrix),
        finish() {
          const selectedFeatures: number[] = [];
          moments.finish().variances.forEach((variance, slot) => {
            if (variance > varianceThreshold) selectedFeatures.push(slot);
          });
          return { selectedFeatures };
        },
      };
    });
  }
}
