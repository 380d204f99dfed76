// One invented use of every stage, for tests of what must hold for all of them.
import * as cinderml from 'cinderml';
import { firstUseOf, renamed } from './derived-sample.js';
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

/**
 * A class, the kind of column that it reads, and its parameters for an input, an output and a label's name.
 * A stage is listed only to reach more of its code than its derived sample would, or if no parameter names its input.
 */
const LISTED = [
  ['Binarizer', 'dense', one],
  ['BucketedRandomProjectionLSH', 'dense', plus(one, { bucketLength: 1, numHashTables: 3 })],
  ['Bucketizer', 'number', plus(one, { splits: [-Infinity, 0, 1, Infinity] })],
  ['CategoryImputer', 'label', many],
  ['ChiSqSelector', 'counts', plus(labelled, { numTopFeatures: 3 })],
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
  ['OneHotEncoder', 'index', one],
  ['OutlierHandler', 'number', plus(many, { method: 'iqr', action: 'clip', threshold: 0.5 })],
  ['PCA', 'wide', plus(one, { k: 2 })],
  ['QuantileDiscretizer', 'number', plus(one, { numBuckets: 5 })],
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

const KIND_OF_TYPE = { double: 'number', string: 'text', 'array<string>': 'words', vector: 'dense' };

const drawn = (kind, rows, random) => list(rows, () => CELLS[kind](random));

/** A column is a name, cells and perhaps a type. Unless all have one, the types are inferred. */
function frameOf(columns) {
  const keyed = (valueOf) => Object.fromEntries(columns.map(([name, ...rest]) => [name, valueOf(...rest)]));
  if (columns.some(([, , type]) => !type)) return DataFrame.fromColumns(keyed((cells) => cells));
  const rows = list(columns[0][1].length, (_, row) => keyed((cells) => cells[row]));
  return DataFrame.fromRows(
    rows,
    columns.map(([name, , type]) => [name, type]),
  );
}

/** A sample's stage, and a table for it whose input and label have the first and last of `names`. */
export function sampleOf([name, inputs, params], rows, { seed = 1, names = ['x', 'y', 'target'] } = {}) {
  const random = seeded(seed);
  const columns = inputs(rows, random, names);
  const labels = list(rows, (_, row) => (row < 2 ? row : random.below(2)));
  const frame = frameOf([...columns, [names[2], labels, 'double']]);
  return { stage: new cinderml[name](params(...names)), frame };
}

export const fitted = (stage, frame, options) => stage.fit?.(frame, options) ?? stage;

/** Its defaults on drawn cells. */
function drawnSample(name, use) {
  const { inputs, params } = renamed(name, use, { usesDefaults: true });
  if (inputs.length === 0 || !inputs.every(({ type }) => KIND_OF_TYPE[type])) return undefined;
  const columns = (rows, random, names) =>
    inputs.map(({ type, nameIn }) => [nameIn(names), drawn(KIND_OF_TYPE[type], rows, random)]);
  const sample = [name, columns, params];
  try {
    const { stage, frame } = sampleOf(sample, 200);
    fitted(stage, frame).transform(frame);
    return sample;
  } catch (error) {
    if (!(error instanceof cinderml.CinderError)) throw error;
  }
}

/** Its fixture's parameters on that fixture's rows, which are then repeated at random. */
function repeatedSample(name, use) {
  const { inputs, params } = renamed(name, use, { usesDefaults: false });
  const { length } = use.rows;
  function columns(rows, random, names) {
    const picks = list(rows, (_, row) => (row < length ? row : random.below(length)));
    return inputs.map(({ type, cells, nameIn }) => [nameIn(names), picks.map((row) => cells[row]), type]);
  }
  return inputs.length > 0 ? [name, columns, params] : undefined;
}

/** Drawn cells vary more than a fixture's, so they are used unless the stage refuses them. */
function derivedSamples(name) {
  const use = firstUseOf(name);
  const sample = use && (drawnSample(name, use) ?? repeatedSample(name, use));
  return sample ? [sample] : [];
}

const isUnlisted = (name) =>
  cinderml[name].kind &&
  !cinderml[name].kind.learnt &&
  !name.startsWith('Pipeline') &&
  !LISTED.some(([listed]) => listed === name);

/** A class, a function that makes its input columns, and one that gives its parameters. */
export const SAMPLES = [
  ...LISTED.map(([name, kind, params]) => [
    name,
    (rows, random, [x]) => [[x, drawn(kind, rows, random)]],
    params,
  ]),
  ...Object.keys(cinderml).filter(isUnlisted).flatMap(derivedSamples),
];

/** Every cell of every column, as text that keeps every digit. */
export const contentsOf = (frame) => JSON.stringify(frame.toJSON().map(Object.values));
