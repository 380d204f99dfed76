// From a classifier's raw scores to its probabilities and its prediction.
import { CinderError } from '../../base/errors.js';
import { listOf, numberIn, text, where } from '../../base/validation.js';
import type { Conversion } from '../../linalg/vector-map.js';
import type { DenseVector, VectorLike } from '../../types/vector.js';
import type { Fitted } from '../stage/define.js';
import { optional, type Values, withDefault } from '../stage/param.js';
import { numberOutput, type Predictor, predictorParams, type Scoring, vectorOutput } from './predictor.js';
import { argMax, converted, type Scores, widthOf } from './scores.js';

export const classifierParams = {
  ...predictorParams,
  /** The column of each class's score, or '' for none. */
  rawPredictionCol: withDefault(text, 'rawPrediction'),
};

export const probabilisticParams = {
  ...classifierParams,
  /** The column of each class's probability, or '' for none. */
  probabilityCol: withDefault(text, 'probability'),
  /** A number for each class. The class whose probability divided by its number is largest is predicted. */
  thresholds: optional(
    where(
      listOf(numberIn(0)),
      'an array of numbers above 0, of which one may be 0',
      (all) => all.indexOf(0) === all.lastIndexOf(0),
    ),
  ),
};

/** Spark predicts from the raw scores, or else the probabilities, or else the features: the first whose column is on. */
interface Classification {
  readonly numClasses: number;
  readonly raw: Scores;
  readonly toProbability?: Conversion;
  /** Left out, these go by `thresholds`, or else by the highest score. */
  readonly fromRaw?: Conversion;
  readonly fromProbability?: Conversion;
  /** The prediction with neither output, and that of `predict`. Left out, it is `fromRaw`'s. */
  readonly predictionOnly?: Scores;
}

type Settings = Pick<Values<typeof classifierParams>, 'rawPredictionCol' | 'predictionCol'> &
  Partial<Values<typeof probabilisticParams>>;

function byThresholds(thresholds: readonly number[]): Conversion {
  return (probabilities, start, to, at) => {
    let highest = -Infinity;
    to[at] = 0;
    for (let i = 0; i < thresholds.length; i++) {
      const ratio = probabilities[start + i] / thresholds[i];
      if (!(ratio > highest)) continue;
      highest = ratio;
      to[at] = i;
    }
  };
}

export function classification(settings: Settings, model: Classification): Scoring {
  const { rawPredictionCol, probabilityCol, predictionCol, thresholds } = settings;
  const { raw, toProbability } = model;
  const probability = toProbability && converted(raw, toProbability);
  const highest = argMax(widthOf(raw));
  const fromProbability = (): Scores =>
    converted(probability!, model.fromProbability ?? (thresholds ? byThresholds(thresholds) : highest), 1);
  const fromRaw =
    thresholds && !model.fromRaw ? fromProbability() : converted(raw, model.fromRaw ?? highest, 1);
  const prediction = model.predictionOnly ?? fromRaw;
  const decided = rawPredictionCol ? fromRaw : probabilityCol ? fromProbability() : prediction;
  const outputs = [
    vectorOutput(rawPredictionCol, raw),
    ...(probability && probabilityCol ? [vectorOutput(probabilityCol, probability)] : []),
    numberOutput(predictionCol, decided, model.numClasses),
  ];
  return { outputs, prediction, raw, probability };
}

/** The scores of two classes, from the margin in favour of the second. */
export function bothSigns(margin: Scores): Scores {
  const convert: Conversion = (from, start, to, at) => {
    to[at] = -from[start];
    to[at + 1] = from[start];
  };
  return converted(margin, convert, 2);
}

/** Predicts the second of two classes where its score is over `bound`. */
export function secondOver(bound: number): Conversion {
  return (from, start, to, at) => {
    to[at] = from[start + 1] > bound ? 1 : 0;
  };
}

/** The probabilities of two classes. As in Spark, the second is what the first leaves of 1. */
export function logistic(slope: number): Conversion {
  return (from, start, to, at) => {
    to[at] = 1 / (1 + Math.exp(-slope * from[start]));
    to[at + 1] = 1 - to[at];
  };
}

export function softmax(count: number): Conversion {
  return (from, start, to, at) => {
    let best = 0;
    let highest = -Number.MAX_VALUE;
    for (let i = 0; i < count; i++) {
      if (!(from[start + i] > highest)) continue;
      highest = from[start + i];
      best = i;
    }
    if (highest === Infinity) {
      // Spark clears the others by multiplying, so another infinity becomes NaN.
      for (let i = 0; i < count; i++) to[at + i] = i === best ? 1 : from[start + i] * 0;
      return;
    }
    let sum = 0;
    for (let i = 0; i < count; i++) sum += to[at + i] = Math.exp(from[start + i] - highest);
    for (let i = 0; i < count; i++) to[at + i] *= 1 / sum;
  };
}

export interface Probabilistic {
  /** The score of each class, for one vector. */
  predictRaw(features: VectorLike): DenseVector;
  /** The probability of each class, for one vector. */
  predictProbability(features: VectorLike): DenseVector;
}

/** Adds what the classifiers with probabilities share to a base, which may be that of trees. */
export function probabilistic<Base extends Predictor>(BaseClass: Fitted<Base>): Fitted<Base & Probabilistic> {
  abstract class Classifier extends (BaseClass as Fitted<Predictor>) implements Probabilistic {
    abstract readonly numClasses: number;

    predictRaw(features: VectorLike): DenseVector {
      return this.score('raw', features);
    }

    predictProbability(features: VectorLike): DenseVector {
      return this.score('probability', features);
    }

    protected override checkParams(): void {
      const count = (this.settings.thresholds as number[] | undefined)?.length ?? this.numClasses;
      if (count === this.numClasses) return;
      const reason = `thresholds must have a number for each of the ${this.numClasses} classes, but has ${count}.`;
      throw new CinderError('INVALID_PARAM', reason);
    }
  }
  return Classifier as unknown as Fitted<Base & Probabilistic>;
}
