// One invented use of every stage, for tests of what must hold for all of them.
import * as cinderml from 'cinderml';
import { seeded } from './random.js';

const { DataFrame, Vectors } = cinderml;

const one = (inputCol, outputCol) => ({ inputCol, outputCol });
const many = (input, output) => ({ inputCols: [input], outputCols: [output] });
const joined = (input, outputCol, label) => ({ inputCols: [input, label], outputCol });
const labelled = (featuresCol, outputCol, labelCol) => ({ featuresCol, outputCol, labelCol });
const plus =
  (columns, params) =>
  (...names) => ({ ...columns(...names), ...params });
const continuous = { featureType: 'continuous', selectionThreshold: 2 };

/** A class, the kind of column that it reads, and its parameters for an input, an output and a label's name. */
export const SAMPLES = [
  ['Binarizer', 'dense', one],
  ['BucketedRandomProjectionLSH', 'dense', plus(one, { bucketLength: 1, numHashTables: 3 })],
  ['Bucketizer', 'number', plus(one, { splits: [-Infinity, 0, 1, Infinity] })],
  ['CategoryImputer', 'label', many],
  ['ChiSqSelector', 'counts', plus(labelled, { numTopFeatures: 3 })],
  ['CountVectorizer', 'words', one],
  ['DCT', 'wide', one],
  ['ElementwiseProduct', 'dense', plus(one, { scalingVec: [1, 2, 3, 4, 5] })],
  ['FeatureHasher', 'label', joined],
  ['HashingTF', 'words', plus(one, { numFeatures: 64 })],
  ['IDF', 'counts', one],
  ['Imputer', 'holed', plus(one, { strategy: 'median' })],
  ['IndexToString', 'index', plus(one, { labels: ['__proto__', 'constructor', 'c'] })],
  ['Interaction', 'number', joined],
  ['MaxAbsScaler', 'counts', one],
  ['MinHashLSH', 'counts', plus(one, { numHashTables: 3 })],
  ['MinMaxScaler', 'dense', one],
  ['NGram', 'words', one],
  ['Normalizer', 'dense', one],
  ['OneHotEncoder', 'index', one],
  ['OutlierHandler', 'number', plus(many, { method: 'iqr', action: 'clip', threshold: 0.5 })],
  ['PCA', 'wide', plus(one, { k: 2 })],
  ['PolynomialExpansion', 'dense', one],
  ['QuantileDiscretizer', 'number', plus(one, { numBuckets: 5 })],
  ['RegexTokenizer', 'text', one],
  ['RFormula', 'label', (_, featuresCol) => ({ formula: '~ .', featuresCol })],
  ['RobustScaler', 'dense', plus(one, { withCentering: true })],
  [
    'SQLTransformer',
    'number',
    (input, output, label) => ({ statement: `SELECT *, ${input} * ${label} AS ${output} FROM __THIS__` }),
  ],
  ['StandardScaler', 'dense', plus(one, { withMean: true })],
  ['StopWordsRemover', 'words', plus(one, { stopWords: ['the', 'constructor'] })],
  ['StringIndexer', 'label', plus(one, { handleInvalid: 'keep' })],
  ['TargetEncoder', 'index', (input, output, labelCol) => ({ ...one(input, output), labelCol })],
  ['Tokenizer', 'text', one],
  ['UnivariateFeatureSelector', 'dense', plus(labelled, { ...continuous, labelType: 'categorical' })],
  ['UnivariateFeatureSelector', 'dense', plus(labelled, { ...continuous, labelType: 'continuous' })],
  ['VarianceThresholdSelector', 'counts', (featuresCol, outputCol) => ({ featuresCol, outputCol })],
  ['VectorAssembler', 'dense', joined],
  ['VectorIndexer', 'counts', plus(one, { maxCategories: 4, handleInvalid: 'keep' })],
  ['VectorSizeHint', 'dense', (inputCol) => ({ inputCol, size: 5 })],
  ['VectorSlicer', 'counts', plus(one, { indices: [7, 0, 3] })],
  ['Word2Vec', 'words', plus(one, { vectorSize: 6, minCount: 1 })],
];

export const WORDS = ['__proto__', 'constructor', 'tostring', 'the', 'naïve', '日本', 'a-longer-word'];

const list = (length, item) => Array.from({ length }, item);
const wordsOf = (random) => list(1 + random.below(6), () => random.pick(WORDS));
const CELLS = {
  number: (random) => random.normal(),
  holed: (random) => (random.below(5) === 0 ? null : random.normal()),
  index: (random) => random.below(3),
  label: (random) => random.pick(WORDS),
  text: (random) => wordsOf(random).join(' '),
  words: wordsOf,
  dense: (random) => Vectors.dense(random.normals(5)),
  wide: (random) => Vectors.dense(random.normals(32).map((value, slot) => value * 1.2 ** slot)),
  counts: (random) =>
    Vectors.sparse(
      12,
      [random.below(4), 4 + random.below(6)],
      list(2, () => 1 + random.below(4)),
    ),
};

/** A sample's stage, and a table for it whose input and label have the first and last of `names`. */
export function sampleOf([name, kind, params], rows, { seed = 1, names = ['x', 'y', 'target'] } = {}) {
  const random = seeded(seed);
  const columns = [
    [names[0], list(rows, () => CELLS[kind](random))],
    [names[2], list(rows, (_, row) => (row < 2 ? row : random.below(2)))],
  ];
  const stage = new cinderml[name](params(...names));
  return { stage, frame: DataFrame.fromColumns(Object.fromEntries(columns)) };
}

export const fitted = (stage, frame, options) => stage.fit?.(frame, options) ?? stage;

/** Every cell of every column, as text that keeps every digit. */
export const contentsOf = (frame) => JSON.stringify(frame.toJSON().map(Object.values));
