import { CinderError } from '../../../base/errors.js';
import { anyNumber, check, integerIn, numberIn, oneOf } from '../../../base/validation.js';
import type { Learner } from '../../../exec/fit/learner.js';
import type { Planner } from '../../../plan/planner.js';
import type { FitContext } from '../../../stats/accumulator.js';
import { chiSquaredTest } from '../../../stats/chi-squared.js';
import { anovaTest, regressionTest } from '../../../stats/f-tests.js';
import type { StartTest } from '../../../stats/slot-test.js';
import { estimator } from '../../stage/define.js';
import { columnName, optional, required, type Values, withDefault } from '../../stage/param.js';
import { selectionMode } from './choose.js';
import { labelledLearner } from './labelled-learner.js';
import { type Selection, selectorModel, selectorParams } from './selector-model.js';

const params = {
  ...selectorParams,
  /** The numeric column to test each slot against. */
  labelCol: withDefault(columnName, 'label'),
  /** What the slots hold. Categories get the chi-squared test, and need a categorical label. */
  featureType: required(oneOf('categorical', 'continuous')),
  /** What the label holds. Continuous slots get ANOVA against categories, and otherwise the F-test of their correlation. */
  labelType: required(oneOf('categorical', 'continuous')),
  /** Whether the threshold is a number of slots, a share of them, or a false positive, false discovery or family-wise error rate. */
  selectionMode: selectionMode(),
  /** The number, share or rate. If it is not set, it is 50 for `numTopFeatures`, 0.1 for `percentile` and 0.05 for a rate. */
  selectionThreshold: optional(anyNumber),
};

const DEFAULT_THRESHOLDS = { numTopFeatures: 50, percentile: 0.1, fpr: 0.05, fdr: 0.05, fwe: 0.05 };

function thresholdOf({ selectionMode: mode, selectionThreshold }: Values<typeof params>): number {
  const threshold = selectionThreshold ?? DEFAULT_THRESHOLDS[mode];
  const allowed = mode === 'numTopFeatures' ? integerIn(1) : numberIn(0, 1);
  return check(`With selectionMode '${mode}', selectionThreshold`, threshold, allowed, 'INVALID_PARAM');
}

function testFor({ featureType, labelType }: Values<typeof params>): StartTest {
  if (featureType === 'continuous') return labelType === 'continuous' ? regressionTest : anovaTest;
  if (labelType === 'categorical') return chiSquaredTest;
  const reason =
    "There is no test of categorical features against a continuous label. Bucket the label, or set featureType to 'continuous'.";
  throw new CinderError('INVALID_PARAM', reason);
}

/** A fitted UnivariateFeatureSelector. */
export class UnivariateFeatureSelectorModel extends selectorModel('UnivariateFeatureSelectorModel', params) {}

/** Keeps the slots of a vector that depend most on a label, by the test that suits their types. */
export class UnivariateFeatureSelector extends estimator({
  name: 'UnivariateFeatureSelector',
  params,
  model: UnivariateFeatureSelectorModel,
  spark: 'feature',
}) {
  override learn(planner: Planner, context: FitContext): Learner<Selection> {
    const settings = this.params;
    const startTest = testFor(settings);
    const [mode, threshold] = [settings.selectionMode, thresholdOf(settings)];
    return labelledLearner(planner, settings, (size) => startTest(size, context), mode, threshold);
  }
}
