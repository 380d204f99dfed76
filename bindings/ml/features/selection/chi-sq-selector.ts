import { integerIn, numberIn } from '../../../base/validation.js';
import type { Learner } from '../../../exec/fit/learner.js';
import type { Planner } from '../../../plan/planner.js';
import type { FitContext } from '../../../stats/accumulator.js';
import { chiSquaredTest } from '../../../stats/chi-squared.js';
import type { SlotTest } from '../../../stats/slot-test.js';
import { estimator } from '../../stage/define.js';
import { columnName, withDefault } from '../../stage/param.js';
import { selectionMode } from './choose.js';
import { labelledLearner } from './labelled-learner.js';
import { type Selection, selectorModel, selectorParams } from './selector-model.js';

const params = {
  ...selectorParams,
  /** The numeric column of classes. */
  labelCol: withDefault(columnName, 'label'),
  /** Which of the five parameters below decides what is kept. */
  selectorType: selectionMode(),
  /** The number of slots to keep, by lowest p-value. A tie goes to the earlier slot. */
  numTopFeatures: withDefault(integerIn(1), 50),
  /** The share of the slots to keep, by lowest p-value. The count is rounded down. */
  percentile: withDefault(numberIn(0, 1), 0.1),
  /** The false positive rate: a slot is kept if its p-value is below this. */
  fpr: withDefault(numberIn(0, 1), 0.05),
  /** The false discovery rate to stay within, by Benjamini and Hochberg's procedure. */
  fdr: withDefault(numberIn(0, 1), 0.05),
  /** The family-wise error rate: a slot is kept if its p-value is below this over the number of slots. */
  fwe: withDefault(numberIn(0, 1), 0.05),
};

/** A fitted ChiSqSelector. */
export class ChiSqSelectorModel extends selectorModel('ChiSqSelectorModel', params) {
  override assumedKind(): 'nominal' {
    return 'nominal';
  }
}

/** Keeps the categorical slots of a vector that depend most on a label, by the chi-squared test. */
export class ChiSqSelector extends estimator({
  name: 'ChiSqSelector',
  params,
  model: ChiSqSelectorModel,
  spark: 'feature',
}) {
  override learn(planner: Planner, context: FitContext): Learner<Selection> {
    const { selectorType } = this.params;
    const startTest = (size: number): SlotTest => chiSquaredTest(size, context);
    return labelledLearner(planner, this.params, startTest, selectorType, this.params[selectorType]);
  }
}
