import { CinderError } from '../../base/errors.js';
import { formatDouble } from '../../base/format-number.js';
import { doubles, matrixValues, oneOf } from '../../base/validation.js';
import type { DenseMatrix } from '../../linalg/dense-matrix.js';
import { distanceMap } from '../../linalg/distance-map.js';
import { type DenseMap, wrongSize } from '../../linalg/vector-map.js';
import type { DenseVector } from '../../types/vector.js';
import { model } from '../stage/define.js';
import type { Learnt } from '../stage/model.js';
import { withDefault } from '../stage/param.js';
import { classification, probabilistic, probabilisticParams, softmax } from './classifier.js';
import { Predictor, type Scoring } from './predictor.js';
import { converted, guarded, linearScores, notRows, type Scores, sumOf } from './scores.js';

const params = {
  ...probabilisticParams,
  /** The kind of model that was trained, which says what `theta` means. */
  modelType: withDefault(oneOf('multinomial', 'bernoulli', 'gaussian', 'complement'), 'multinomial'),
};

/** `theta` has a row for each class. So has `sigma` in a gaussian model; in the others it is empty. */
const learnt = { pi: doubles, theta: matrixValues, sigma: matrixValues };
type Tables = Learnt<typeof learnt>;

function checkingCounts(scores: Scores, isBinary = false): Scores {
  return guarded(scores, (values, start, end) => {
    for (let i = start; i < end; i++) {
      if (isBinary ? values[i] === 0 || values[i] === 1 : values[i] >= 0) continue;
      const allowed = isBinary ? '0 or 1, as Binarizer makes them' : 'at least 0, as counts are';
      return `The features must be ${allowed}, but one is ${formatDouble(values[i])}.`;
    }
    return undefined;
  });
}

function rowSums(values: Float64Array, { pi }: Tables): Float64Array {
  const size = values.length / pi.length;
  return pi.map((_, row) => sumOf(values, row * size, size));
}

function multinomial({ pi, theta }: Tables): Scores {
  return checkingCounts(linearScores(theta, pi));
}

/** Starts from the score with every feature absent, so that only those present need be read. */
function bernoulli(tables: Tables): Scores {
  const { pi, theta } = tables;
  const absent = theta.map((present) => Math.log1p(-Math.exp(present)));
  const offsets = rowSums(absent, tables).map((sum, i) => pi[i] + sum);
  const gains = theta.map((present, i) => present - absent[i]);
  return checkingCounts(linearScores(gains, offsets), true);
}

/** The priors play no part, and the scores are shifted so as to be logarithms of probabilities. */
function complement({ pi: { length }, theta }: Tables): Scores {
  return converted(checkingCounts(linearScores(theta, new Float64Array(length))), (from, start, to, at) => {
    let [highest, sum] = [-Infinity, 0];
    for (let i = 0; i < length; i++) highest = Math.max(highest, from[start + i]);
    for (let i = 0; i < length; i++) sum += Math.exp(from[start + i] - highest);
    const shift = Math.log(sum) + highest;
    for (let i = 0; i < length; i++) to[at + i] = from[start + i] - shift;
  });
}

function gaussian(tables: Tables): Scores {
  const { pi, theta, sigma } = tables;
  const size = theta.length / pi.length;
  const logVariances = rowSums(sigma.map(Math.log), tables);
  const distances = distanceMap(theta, pi.length, sigma);
  // Spark passes over the slots that a longer vector has in addition.
  const ignoringExtraSlots: DenseMap = {
    outputSize: pi.length,
    row(vector) {
      if (vector.size < size) throw wrongSize(vector.size, size);
      return distances.row(vector);
    },
    column: (matrix, context) => (matrix.size === size ? distances.column(matrix, context) : undefined),
  };
  return converted([ignoringExtraSlots], (from, start, to, at) => {
    for (let i = 0; i < pi.length; i++) to[at + i] = pi[i] - (from[start + i] + logVariances[i]) / 2;
  });
}

/** A naive Bayes classifier that Spark trained. */
export class NaiveBayesModel extends model({
  name: 'NaiveBayesModel',
  base: probabilistic(Predictor),
  params,
  learnt,
  validate: ({ pi, theta }) => notRows('theta', theta, pi.length),
}) {
  get numClasses(): number {
    return this.learnt.pi.length;
  }

  /** The size of the vectors that it takes. */
  get numFeatures(): number {
    return this.learnt.theta.length / this.numClasses;
  }

  /** The logarithm of each class's prior. */
  get pi(): DenseVector {
    return this.learntVector('pi');
  }

  /** A row for each class: logarithms of the features' probabilities, or their means in a gaussian model. */
  get theta(): DenseMatrix {
    return this.matrix('theta', this.learnt.theta, this.numClasses);
  }

  /** The variances that go with `theta` in a gaussian model. It is empty in the others. */
  get sigma(): DenseMatrix {
    const { sigma } = this.learnt;
    return this.matrix('sigma', sigma, sigma.length && this.numClasses);
  }

  protected override checkParams(): void {
    super.checkParams();
    const { modelType } = this.params;
    const { theta, sigma } = this.learnt;
    const needed = modelType === 'gaussian' ? theta.length : 0;
    if (sigma.length === needed) return;
    const reason = `This ${modelType} model needs ${needed} values in sigma, but has ${sigma.length}. Keep the modelType that it was trained with.`;
    throw new CinderError('INVALID_MODEL', reason);
  }

  protected override scoring(): Scoring {
    const { numClasses } = this;
    const { modelType } = this.params;
    const raw = this.once(modelType, () =>
      ({ multinomial, bernoulli, complement, gaussian })[modelType](this.learnt),
    );
    return classification(this.params, { numClasses, raw, toProbability: softmax(numClasses) });
  }
}
