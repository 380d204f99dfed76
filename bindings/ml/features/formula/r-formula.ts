import { flag, text } from '../../../base/validation.js';
import type { Learner } from '../../../exec/fit/learner.js';
import { type Accepted, NUMERIC } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { estimator, model } from '../../stage/define.js';
import { columnName, invalidHandling, required, withDefault } from '../../stage/param.js';
import { LabelIndex, labelOrder } from '../categorical/labels.js';
import { deriveFeatures, type Design, design, NUMBER_OR_FLAG } from './design.js';
import { learnDesign } from './learn-design.js';

const params = {
  /**
   * Such as `y ~ a + b:c`. `+` adds a term and `-` removes one, `:` multiplies, `a*b` is `a + b + a:b`,
   * `(a + b)^2` crosses terms to a degree, `.` is every column but the response, and `+ 0` or `- 1` drops the intercept.
   */
  formula: required(text),
  /** The column of feature vectors. */
  featuresCol: withDefault(columnName, 'features'),
  /** The column for the response as a double. A numeric column of this name is left as it is. */
  labelCol: withDefault(columnName, 'label'),
  /** Whether a numeric response is indexed, as one of text always is. */
  forceIndexLabel: withDefault(flag, false),
  /** For a null, a NaN or unseen text: fail, drop the row, or use NaN and an extra category. */
  handleInvalid: invalidHandling(),
  /** The order of a text column's categories, of which the last has no slot. `alphabetDesc` drops the one that R does. */
  stringIndexerOrderType: labelOrder(),
};

const EXISTING_LABEL: Accepted = {
  ...NUMERIC,
  expected: 'numeric to serve as labelCol (or choose another labelCol)',
};

/** A fitted RFormula. Where the response's column is absent, it makes the features alone. */
export class RFormulaModel extends model({ name: 'RFormulaModel', params, learnt: design }) {
  /** The formula as it was fitted: the response's column, the columns of each term, and the intercept. */
  get resolvedFormula(): Pick<Design, 'label' | 'terms' | 'hasIntercept'> {
    const { label, terms, hasIntercept } = this.learnt;
    return Object.freeze({ label, terms, hasIntercept });
  }

  protected override plan(planner: Planner): void {
    const { featuresCol, labelCol, handleInvalid } = this.params;
    const { label, responseLabels } = this.learnt;
    planner.add(deriveFeatures(planner, this.learnt, featuresCol, handleInvalid, this.isUntyped));
    if (planner.has(labelCol)) planner.input(labelCol, EXISTING_LABEL);
    if (label === '' || planner.find(label) === undefined) return;
    if (responseLabels) {
      const index = new LabelIndex(responseLabels, this.isUntyped);
      planner.add(index.derive(planner, planner.input(label, index.accepted), labelCol, handleInvalid));
    } else if (!planner.has(labelCol)) {
      const response = planner.numbers(planner.input(label, NUMBER_OR_FLAG));
      planner.add(planner.relabel(response, { name: labelCol, attribute: undefined }));
    }
  }
}

/** Makes a vector of features and a label from an R model formula. Text columns are one-hot encoded. */
export class RFormula extends estimator({
  name: 'RFormula',
  params,
  model: RFormulaModel,
  spark: 'feature',
}) {
  override learn(planner: Planner): Learner<Design> {
    return learnDesign(planner, this.params);
  }
}
