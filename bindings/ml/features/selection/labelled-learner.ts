import { within } from '../../../base/cinder-error.js';
import { nullValue, type Planner } from '../../../plan/planner.js';
import type { SlotTest } from '../../../stats/slot-test.js';
import { type Learner, learner, vectorLearner } from '../../stage/learner.js';
import { chooseSlots, type SelectionMode } from './choose.js';

/** A fit that tests each slot against the label, and keeps those whose p-values meet the threshold. */
export function labelledLearner(
  planner: Planner,
  { featuresCol, labelCol, outputCol }: { featuresCol: string; labelCol: string; outputCol: string },
  startTest: (size: number) => SlotTest,
  mode: SelectionMode,
  threshold: number,
): Learner<{ selectedFeatures: number[] }> {
  let labels: Float64Array;
  const ofVectors = vectorLearner(planner, { inputCol: featuresCol, outputCol }, (size) => {
    const test = startTest(size);
    return {
      accumulate: (matrix) => test.accumulate(matrix, labels),
      finish: () => ({ selectedFeatures: chooseSlots(test.finish(), mode, threshold) }),
    };
  });
  return learner({
    inputs: [ofVectors.inputs[0], planner.numbers(labelCol)],
    accumulate([vectors, labelColumn]) {
      within({ column: labelCol }, () => {
        if (labelColumn.validity) throw nullValue(labelColumn.firstNull());
      });
      labels = labelColumn.toDoubles();
      within({ column: featuresCol }, () => ofVectors.accumulate([vectors]));
    },
    finish: ofVectors.finish,
  });
}
