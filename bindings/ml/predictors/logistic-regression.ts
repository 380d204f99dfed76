import { CinderError } from '../../base/errors.js';
import { doubles, flag, integerIn, matrixValues, numberIn } from '../../base/validation.js';
import type { DenseMatrix } from '../../linalg/dense-matrix.js';
import type { Conversion } from '../../linalg/vector-map.js';
import type { DenseVector } from '../../types/vector.js';
import { model } from '../stage/define.js';
import { withDefault } from '../stage/param.js';
import {
  bothSigns,
  classification,
  logistic,
  probabilistic,
  probabilisticParams,
  secondOver,
  softmax,
} from './classifier.js';
import { Predictor, type Scoring } from './predictor.js';
import { converted, linearScores, notRows } from './scores.js';

const params = {
  ...probabilisticParams,
  /** A binomial model predicts class 1 where its probability is over this. Setting it clears `thresholds`, and the reverse. */
  threshold: withDefault(numberIn(0, 1), 0.5),
};

/** `coefficients` has a row for each intercept. `isSparse` says how Spark keeps them. */
const learnt = {
  numClasses: integerIn(1),
  isMultinomial: flag,
  coefficients: matrixValues,
  intercepts: doubles,
  isSparse: flag,
};

/** How far Spark lets `threshold` be from what `thresholds` comes to. */
const THRESHOLD_TOLERANCE = 1e-5;

const asThreshold = ([first, second]: readonly number[]): number => 1 / (1 + first / second);

/** A binomial or multinomial logistic regression that Spark trained. */
export class LogisticRegressionModel extends model({
  name: 'LogisticRegressionModel',
  base: probabilistic(Predictor),
  params,
  learnt,
  validate: ({ numClasses, isMultinomial, coefficients, intercepts: { length } }) =>
    (isMultinomial ? length !== numClasses : length !== 1 || numClasses > 2)
      ? `${length} intercepts do not suit ${numClasses} classes.`
      : notRows('coefficients', coefficients, length),
}) {
  get numClasses(): number {
    return this.learnt.numClasses;
  }

  /** The size of the vectors that it takes. */
  get numFeatures(): number {
    return this.learnt.coefficients.length / this.learnt.intercepts.length;
  }

  /** A row for each class, or one row in a binomial model. */
  get coefficientMatrix(): DenseMatrix {
    return this.matrix('coefficientMatrix', this.learnt.coefficients, this.learnt.intercepts.length);
  }

  /** An intercept for each row of `coefficientMatrix`. */
  get interceptVector(): DenseVector {
    return this.learntVector('intercepts');
  }

  /** The weight of each feature, in a binomial model. */
  get coefficients(): DenseVector {
    this.#binomialOnly('coefficientMatrix');
    return this.learntVector('coefficients');
  }

  /** The intercept of a binomial model. */
  get intercept(): number {
    this.#binomialOnly('interceptVector');
    return this.learnt.intercepts[0];
  }

  /** Each of the two thresholds stands in for the other. */
  override read(name: string): unknown {
    const { threshold, thresholds } = this.settings;
    if (name === 'threshold' && thresholds?.length === 2) return asThreshold(thresholds);
    if (name === 'thresholds' && !thresholds && threshold !== undefined && this.numClasses === 2)
      return [1 - threshold, threshold];
    return super.read(name);
  }

  protected override displacedBy(name: string): string | undefined {
    return { threshold: 'thresholds', thresholds: 'threshold' }[name];
  }

  protected override checkParams(): void {
    super.checkParams();
    const { threshold, thresholds } = this.settings;
    if (threshold === undefined || !thresholds) return;
    if (thresholds.length === 2 && Math.abs(threshold - asThreshold(thresholds)) < THRESHOLD_TOLERANCE)
      return;
    throw new CinderError('INVALID_PARAM', 'threshold and thresholds disagree. Give only one of them.');
  }

  protected override scoring(): Scoring {
    const { numClasses, isMultinomial, coefficients, intercepts, isSparse } = this.learnt;
    // A multinomial model passes over `threshold`, even with two classes.
    const settings = { ...this.params, thresholds: this.settings.thresholds };
    const { threshold } = settings;
    const margins = linearScores(coefficients, intercepts, isSparse);
    if (isMultinomial)
      return classification(settings, { numClasses, raw: margins, toProbability: softmax(numClasses) });
    const fromMargin: Conversion = (from, start, to, at) => {
      to[at] = 1 / (1 + Math.exp(-from[start])) > threshold ? 1 : 0;
    };
    return classification(settings, {
      numClasses,
      raw: bothSigns(margins),
      toProbability: logistic(1),
      fromRaw: secondOver(Math.log(threshold / (1 - threshold))),
      fromProbability: secondOver(threshold),
      predictionOnly: converted(margins, fromMargin),
    });
  }

  #binomialOnly(instead: string): void {
    if (!this.learnt.isMultinomial) return;
    const reason = `A multinomial model has values for each class. Read ${instead}.`;
    throw new CinderError('UNSUPPORTED', reason, { source: this.kind.name });
  }
}
