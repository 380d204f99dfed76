// Random parameters for each stage that Spark has.
import { drawFormula, drawStatement } from './statements.mjs';

const NUMBER = /^(double|float|int|bigint)$/;
const ORDERS = ['frequencyDesc', 'frequencyAsc', 'alphabetDesc', 'alphabetAsc'];
const MODES = ['numTopFeatures', 'percentile', 'fpr', 'fdr', 'fwe'];
const PATTERNS = [
  '\\s+',
  '\\W+',
  '\\W',
  '\\p{L}+',
  '[ ,.]',
  '(?U)\\w+',
  '\\b',
  '[a-z]{2,}',
  '(?i)the|e',
  '\\s*,\\s*',
];

/** The last bits of their results depend on the order of the arithmetic. */
export const ROUNDING = new Set(
  'StandardScaler MinMaxScaler MaxAbsScaler RobustScaler Normalizer DCT PolynomialExpansion IDF Imputer TargetEncoder'.split(
    ' ',
  ),
);
/** Their results differ from Spark's by design, so no later stage reads them. */
export const FINAL = new Set(['PCA', 'Word2Vec']);

/**
 * Each stage's maker of parameters. A column has a `name`, a `type`, its `cells`, a vector's `size`, and `isRounded`.
 * A stage that tests values for equality gets no rounded column, whose last bit would decide the result.
 */
export function stageMakers(d, columns, newName) {
  const typed = (pattern) => columns.filter(({ type }) => pattern.test(type));
  const exact = (list) => list.filter(({ isRounded }) => !isRounded);
  const isIndex = (cell) =>
    cell === null || Number.isNaN(cell) || (Number.isInteger(cell) && cell >= 0 && cell < 50);
  const [numbers, strings, tokens] = [NUMBER, /^string$/, /^array<string>$/].map(typed);
  const vectors = typed(/^vector$/).filter(({ size }) => size <= 100);
  const narrow = vectors.filter(({ size }) => size <= 8);
  const indices = exact(numbers).filter(({ cells }) => cells.every(isIndex));

  /** Favours the newest columns, so that stages chain. Now and then the type is wrong. */
  const choose = (list) => {
    if (list.length === 0 || d.chance(0.02)) return d.pick(exact(columns));
    return d.chance(0.55) ? list.at(-1) : d.pick(list);
  };
  const names = (list, low, high) => [
    ...new Set([choose(list), ...d.some(list, low - 1, high - 1)].map(({ name }) => name)),
  ];
  const single = (list, more = () => ({})) => {
    const column = choose(list);
    return { inputCol: column.name, outputCol: newName(), ...more(column) };
  };
  /** One column or several. `each` is a parameter's singular name, its plural name and its maker. */
  const several = (list, [singular, plural, make] = []) => {
    if (d.chance(0.6)) return single(list, () => make && { [singular]: make() });
    const inputCols = names(list, 1, 3);
    return { inputCols, outputCols: inputCols.map(newName), ...(make && { [plural]: inputCols.map(make) }) };
  };
  const joined = (list, low, high) => ({ inputCols: names(list, low, high), outputCol: newName() });
  const selecting = (list, labels) => ({
    featuresCol: choose(list).name,
    labelCol: d.pick(labels).name,
    outputCol: newName(),
  });
  const flag = () => d.chance(0.5);
  const invalid = () => d.one('error', 'skip', 'keep', 'keep');
  const splits = () => [
    d.one(-Infinity, -Infinity, -5),
    ...d.some([-1, 0, 0.5, 1, 2, 3.5], 1, 4).sort((a, b) => a - b),
    d.one(Infinity, Infinity, 9),
  ];
  const slots = (size) => Array.from({ length: size ?? 1 }, (_, slot) => slot);
  const hashing = () => ({ numHashTables: d.between(1, 3), seed: d.between(-99, 99) });

  return {
    Binarizer: () =>
      several(exact([...typed(/^double$/), ...vectors]), [
        'threshold',
        'thresholds',
        () => d.one(0, 0.5, 1, -1),
      ]),
    Bucketizer: () => ({
      ...several(exact(numbers), ['splits', 'splitsArray', splits]),
      handleInvalid: invalid(),
    }),
    QuantileDiscretizer: () => ({
      ...several(exact(numbers), ['numBuckets', 'numBucketsArray', () => d.between(2, 7)]),
      handleInvalid: invalid(),
    }),
    FeatureHasher() {
      const params = joined(exact([...strings, ...typed(/^boolean$/), ...numbers]), 1, 4);
      return {
        ...params,
        numFeatures: d.one(4, 7, 32, 262144),
        categoricalCols: d.some(params.inputCols, 0, 2),
      };
    },
    IndexToString: () => single(indices, () => (flag() ? {} : { labels: d.times(3, 9, (i) => `é${i}`) })),
    Interaction: () => joined(exact([...narrow, ...typed(/^boolean$/), ...numbers]), 2, 3),
    OneHotEncoder: () => ({ ...several(indices), dropLast: flag(), handleInvalid: d.one('error', 'keep') }),
    StringIndexer: () => ({
      ...several(exact([...numbers, ...strings, ...strings])),
      handleInvalid: invalid(),
      stringOrderType: d.pick(ORDERS),
    }),
    TargetEncoder: () => ({
      ...several(indices),
      ...(flag() ? { labelCol: 'target' } : { labelCol: d.pick(numbers).name, targetType: 'continuous' }),
      handleInvalid: d.one('error', 'keep', 'keep'),
      smoothing: d.one(0, 0, 1, 2.5),
    }),
    VectorIndexer: () => ({
      ...single(exact(vectors)),
      maxCategories: d.between(2, 6),
      handleInvalid: invalid(),
    }),
    Imputer: () => ({
      ...several(exact(numbers)),
      strategy: d.one('mean', 'median', 'mode'),
      ...(d.chance(0.3) && { missingValue: d.one(0, 1, -1) }),
    }),
    Word2Vec: () => ({ ...single(tokens), vectorSize: d.between(1, 4), minCount: d.between(0, 4), seed: 1 }),
    RFormula() {
      const usable = exact([...typed(/^boolean$/), ...numbers, ...narrow, ...strings]);
      return {
        formula: drawFormula(d, d.one('target', d.pick(usable).name), names(usable, 3, 4)),
        featuresCol: newName(),
        labelCol: newName(),
        forceIndexLabel: d.chance(0.2),
        handleInvalid: invalid(),
        stringIndexerOrderType: d.pick(ORDERS),
      };
    },
    PCA: () => single(vectors, ({ size }) => ({ k: d.between(1, Math.min(size ?? 1, 3)) })),
    MaxAbsScaler: () => single(vectors),
    MinMaxScaler: () => ({ ...single(exact(vectors)), min: d.one(0, 0, -1), max: d.one(1, 5) }),
    Normalizer: () => ({ ...single(vectors), p: d.one(1, 2, 2, 3.5, Infinity) }),
    RobustScaler: () => ({
      ...single(exact(vectors)),
      lower: d.one(0.25, 0.1, 0.4),
      upper: d.one(0.75, 0.9, 0.5),
      withCentering: flag(),
      withScaling: d.chance(0.8),
    }),
    StandardScaler: () => ({ ...single(vectors), withMean: flag(), withStd: d.chance(0.8) }),
    ChiSqSelector: () => ({
      ...selecting(exact(vectors), indices),
      selectorType: d.pick(MODES),
      numTopFeatures: d.between(1, 3),
      ...Object.fromEntries(MODES.slice(1).map((mode) => [mode, d.one(0.31, 0.62, 0.93)])),
    }),
    UnivariateFeatureSelector() {
      const [featureType, labelType] = d.one(
        ['categorical', 'categorical'],
        ['continuous', 'categorical'],
        ['continuous', 'continuous'],
      );
      const selectionMode = d.pick(MODES);
      return {
        ...selecting(exact(vectors), labelType === 'continuous' ? numbers : indices),
        featureType,
        labelType,
        selectionMode,
        selectionThreshold: selectionMode === 'numTopFeatures' ? d.between(1, 3) : d.one(0.31, 0.62, 0.93),
      };
    },
    VarianceThresholdSelector: () => ({
      featuresCol: choose(exact(vectors)).name,
      outputCol: newName(),
      varianceThreshold: d.one(0, 0.1234, 1.2345),
    }),
    BucketedRandomProjectionLSH: () => ({
      ...single(exact(vectors)),
      ...hashing(),
      bucketLength: d.one(0.3, 2, 10),
    }),
    MinHashLSH: () => ({ ...single(exact(vectors)), ...hashing() }),
    SQLTransformer: () => ({ statement: drawStatement(d, exact(columns), newName) }),
    CountVectorizer: () => ({
      ...single(tokens),
      vocabSize: d.one(3, 6, 100),
      minDF: d.one(1, 1, 2, 0.2),
      ...(d.chance(0.3) && { maxDF: d.one(5, 0.5) }),
      minTF: d.one(1, 1, 2, 0.25),
      binary: d.chance(0.3),
    }),
    HashingTF: () => ({
      ...single(typed(/^array<\w+>$/)),
      numFeatures: d.one(4, 7, 16, 262144),
      binary: flag(),
    }),
    IDF: () => ({ ...single(exact(vectors)), minDocFreq: d.one(0, 0, 2, 5) }),
    NGram: () => ({ ...single(tokens), n: d.between(1, 3) }),
    RegexTokenizer: () => ({
      ...single(strings),
      pattern: d.pick(PATTERNS),
      gaps: flag(),
      minTokenLength: d.one(0, 1, 1, 2),
      toLowercase: flag(),
    }),
    StopWordsRemover: () => ({
      ...several(tokens),
      caseSensitive: flag(),
      locale: d.one('en_US', 'en_US', 'tr'),
      ...(flag() && { stopWords: d.some(['THE', 'été', 'ı', 'istanbul', 'οδος', '水', 'stove', ''], 1, 5) }),
    }),
    Tokenizer: () => single(strings),
    DCT: () => ({ ...single(vectors), inverse: flag() }),
    ElementwiseProduct: () =>
      single(vectors, ({ size }) => ({ scalingVec: slots(size).map(() => d.between(-4, 6) / 2) })),
    PolynomialExpansion: () => ({ ...single(narrow), degree: d.between(1, 3) }),
    VectorAssembler: () => ({
      ...joined([...typed(/^boolean$/), ...vectors, ...numbers], 2, 5),
      handleInvalid: invalid(),
    }),
    VectorSizeHint() {
      const { name, size = 1 } = choose(vectors);
      return {
        inputCol: name,
        size: size + (d.chance(0.1) ? 1 : 0),
        handleInvalid: d.one('error', 'skip', 'optimistic'),
      };
    },
    VectorSlicer: () =>
      single(vectors, ({ size }) =>
        d.chance(0.8) ? { indices: d.some(slots(size), 1, 3) } : { names: names(numbers, 1, 2) },
      ),
  };
}
