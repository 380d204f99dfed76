// A use of every stage and predictor that reads a vector, for vectors of any size in the column `x`.
import * as cinderml from 'cinderml';
import { MODELS, saved } from './predictor-cases.js';
import { xy } from './vectors.js';

const list = (length, item) => Array.from({ length }, (_, i) => item(i));

/** `params` sees the size and a source of random numbers. The stage is fitted on finite values, and a 0 or 1 `label`. */
const stage = (name, params = () => ({}), limits = {}) => ({
  name,
  ...limits,
  make(size, random, training) {
    const columns = 'featuresCol' in cinderml[name].kind.params ? { featuresCol: 'x', outputCol: 'y' } : xy;
    const made = new cinderml[name]({ ...columns, ...params(size, random) });
    return made.fit?.(training) ?? made;
  },
});

const predictor = (name, learnt, params = {}, limits = {}) => ({
  name,
  ...limits,
  make: (size, random) =>
    cinderml.fromJSON(saved(name, learnt(size, random), { ...params, featuresCol: 'x' })),
});

const normals = (random, count) => [...random.normals(count)];
const withZeros = (random, count) => list(count, () => (random.below(2) ? random.normal() : 0));
const logs = (random, count) => list(count, () => Math.log(0.05 + 0.9 * random.uniform()));

const line = (isSparse) => (size, random) => ({
  coefficients: withZeros(random, size),
  intercept: random.normal(),
  isSparse,
});

const logistic = (rows, isSparse) => (size, random) => ({
  numClasses: Math.max(2, rows),
  isMultinomial: rows > 1,
  coefficients: withZeros(random, rows * size),
  intercepts: normals(random, rows),
  isSparse,
});

const bayes = (isGaussian) => (size, random) => ({
  pi: logs(random, 3),
  theta: isGaussian ? withZeros(random, 3 * size) : logs(random, 3 * size),
  sigma: isGaussian ? logs(random, 3 * size).map(Math.exp) : [],
});

/** The centres hold the same values in other orders, so that rounding decides for a vector of equal values. */
function centres(size, random) {
  const values = normals(random, size);
  return { k: 5, centers: list(5 * size, (i) => values[(i + Math.floor(i / size)) % size]) };
}

/**
 * Each has a `name`, and `make(size, random, training)`. It may take only some sizes, from `least` to `most`, and only
 * some `values`: `finite`, `positive` (and never a vector of zeros) or `binary`.
 */
export const VECTOR_USES = [
  ...[0.5, -0.5].map((threshold) => stage('Binarizer', () => ({ threshold }))),
  ...[1, 7].map((numHashTables) =>
    // Buckets this narrow show a projection's last bit.
    stage('BucketedRandomProjectionLSH', () => ({ numHashTables, bucketLength: 2 ** -70 })),
  ),
  stage('ChiSqSelector', () => ({ numTopFeatures: 3 }), { most: 40 }),
  ...[false, true].map((inverse) => stage('DCT', () => ({ inverse }))),
  stage('ElementwiseProduct', (size, random) => ({ scalingVec: withZeros(random, size) })),
  stage('IDF'),
  stage('MaxAbsScaler'),
  stage('MinHashLSH', () => ({ numHashTables: 3 }), { values: 'positive' }),
  ...[0, -1].map((min) => stage('MinMaxScaler', () => ({ min }))),
  ...[1, 2, 3.5, Infinity].map((p) => stage('Normalizer', () => ({ p }))),
  ...[2, 7].map((k) => stage('PCA', (size) => ({ k: Math.min(k, size) }))),
  stage('PolynomialExpansion', () => ({ degree: 3 }), { most: 9 }),
  ...[false, true].map((withCentering) => stage('RobustScaler', () => ({ withCentering }))),
  ...[false, true].map((withMean) => stage('StandardScaler', () => ({ withMean }))),
  stage('UnivariateFeatureSelector', () => ({ featureType: 'continuous', labelType: 'categorical' })),
  stage('VarianceThresholdSelector'),
  stage('VectorIndexer', () => ({ maxCategories: 12, handleInvalid: 'keep' })),
  stage('VectorSlicer', (size) => ({ indices: list(Math.ceil(size / 2), (i) => size - 1 - 2 * i) })),
  ...[false, true].flatMap((isSparse) => [
    predictor('LinearRegressionModel', (size, random) => ({ ...line(isSparse)(size, random), scale: 1 })),
    predictor('LinearSVCModel', line(isSparse)),
    ...[1, 7].map((rows) => predictor('LogisticRegressionModel', logistic(rows, isSparse))),
  ]),
  predictor('NaiveBayesModel', bayes(true), { modelType: 'gaussian' }),
  predictor('NaiveBayesModel', bayes(false), { modelType: 'bernoulli' }, { values: 'binary' }),
  ...['multinomial', 'complement'].map((modelType) =>
    predictor('NaiveBayesModel', bayes(false), { modelType }, { values: 'positive' }),
  ),
  predictor('KMeansModel', centres, {}, { values: 'finite' }),
  predictor('KMeansModel', centres, { distanceMeasure: 'cosine' }, { values: 'positive' }),
  ...Object.entries(MODELS)
    .filter(([, { trees }]) => trees)
    .map(([name, learnt]) => predictor(name, () => learnt, { leafCol: 'leaf' }, { least: 3 })),
];
