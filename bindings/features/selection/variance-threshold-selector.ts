import { numberIn } from '../../errors/rules.js';
import { estimator, model } from '../../stage/define.js';
import { type Learner, vectorLearner } from '../../stage/learner.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, outputName, withDefault } from '../../stage/param.js';
import type { Planner } from '../../stage/planner.js';
import type { VectorMap } from '../../stage/vector-map.js';
import { Moments } from '../../wasm/statistics.js';
import { sliceMap } from '../vectors/slice-map.js';
import { learnt, planSelection } from './selected-features.js';

const params = {
  /** The vector column to select from. */
  featuresCol: withDefault(columnName, 'features'),
  /** The column of the kept slots, in the order that they had. */
  outputCol: outputName(),
  /** A slot is kept if its sample variance is above this. */
  varianceThreshold: withDefault(numberIn(0), 0),
};

/** A fitted VarianceThresholdSelector. */
export class VarianceThresholdSelectorModel extends model('VarianceThresholdSelectorModel', params, learnt) {
  /** The slots that are kept, ascending. */
  get selectedFeatures(): readonly number[] {
    return this.learnt.selectedFeatures;
  }

  /** @internal */
  override vectorMap(): VectorMap {
    return sliceMap(this.selectedFeatures);
  }

  /** @internal */
  protected plan(planner: Planner): void {
    planSelection(planner, this.params, this.selectedFeatures, 'numeric');
  }
}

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
