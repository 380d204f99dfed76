import { within } from '../../../base/errors.js';
import type { VectorRows } from '../../../base/typed-arrays.js';
import type { NumberColumn } from '../../../columns/number-column.js';
import { type Learner, learner } from '../../../exec/fit/learner.js';
import type { Planner } from '../../../plan/planner.js';
import { checkNoNull } from '../../../plan/step.js';
import { type Accumulator, adapt } from '../../../stats/accumulator.js';
import type { LabelledRows, SlotTest } from '../../../stats/slot-test.js';
import { onVectors } from '../../stage/learners.js';
import { chooseSlots, type SelectionMode } from './choose.js';
import type { Selection } from './selector-model.js';

/** A fit that tests each slot against the label, and keeps those whose p-values meet the threshold. */
export function labelledLearner(
  planner: Planner,
  { featuresCol, labelCol, outputCol }: { featuresCol: string; labelCol: string; outputCol: string },
  startTest: (size: number) => SlotTest,
  mode: SelectionMode,
  threshold: number,
): Learner<Selection> {
  const start = (size: number): Accumulator<[VectorRows, NumberColumn], Selection> =>
    adapt(
      startTest(size),
      ([matrix, labels]): LabelledRows => [
        matrix,
        within({ column: labelCol }, () => checkNoNull(labels)).toDoubles(),
        labelCol,
      ],
      (pValues) => ({ selectedFeatures: chooseSlots(pValues, mode, threshold) }),
    );
  return learner({
    inputs: [planner.vectors(featuresCol), planner.numbers(labelCol)],
    outputs: [outputCol],
    accumulator: onVectors(start, featuresCol),
  });
}
