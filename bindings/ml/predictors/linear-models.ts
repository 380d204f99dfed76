import { anyNumber, doubles, flag } from '../../base/validation.js';
import type { DenseVector, VectorLike } from '../../types/vector.js';
import { model } from '../stage/define.js';
import { type Params, withDefault } from '../stage/param.js';
import { bothSigns, classification, classifierParams, secondOver } from './classifier.js';
import { Predictor, predictorParams, regression, type Scoring } from './predictor.js';
import { linearScores, type Scores } from './scores.js';

/** `isSparse` says how Spark keeps the coefficients. */
const learnt = { coefficients: doubles, intercept: anyNumber, isSparse: flag };

const validate = ({ coefficients }: { coefficients: Float64Array }): string | false =>
  coefficients.length === 0 && 'There are no coefficients.';

export abstract class LinearModel extends Predictor<Params, typeof learnt> {
  /** The weight of each feature. */
  get coefficients(): DenseVector {
    return this.learntVector('coefficients');
  }

  get intercept(): number {
    return this.learnt.intercept;
  }

  /** The size of the vectors that it takes. */
  get numFeatures(): number {
    return this.learnt.coefficients.length;
  }

  /** @internal */
  protected margin(): Scores {
    const { coefficients, intercept, isSparse } = this.learnt;
    return linearScores(coefficients, Float64Array.of(intercept), isSparse);
  }
}

const regressionLearnt = { ...learnt, scale: anyNumber };

/** A linear regression that Spark trained. */
export class LinearRegressionModel extends model({
  name: 'LinearRegressionModel',
  base: LinearModel,
  params: predictorParams,
  learnt: regressionLearnt,
  validate,
}) {
  /** The scale of the errors under the Huber loss, and otherwise 1. */
  get scale(): number {
    return this.learnt.scale;
  }

  protected override scoring(): Scoring {
    return regression(this.params.predictionCol, this.margin());
  }
}

const svcParams = {
  ...classifierParams,
  /** Class 1 is predicted where the margin is over this. */
  threshold: withDefault(anyNumber, 0),
};

/** A linear support vector classifier that Spark trained. It gives no probabilities. */
export class LinearSVCModel extends model({
  name: 'LinearSVCModel',
  base: LinearModel,
  params: svcParams,
  learnt,
  validate,
}) {
  get numClasses(): number {
    return 2;
  }

  /** The negated margin and the margin, for one vector. */
  predictRaw(features: VectorLike): DenseVector {
    return this.score('raw', features);
  }

  protected override scoring(): Scoring {
    const raw = bothSigns(this.margin());
    return classification(this.params, { numClasses: 2, raw, fromRaw: secondOver(this.params.threshold) });
  }
}
