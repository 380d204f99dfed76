import * as cinderml from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { expect, test } from 'vitest';
import { stageOf } from '../../../support/library.js';
import { MODELS, saved } from '../../../support/predictor-cases.js';

const { DataFrame, fromJSON, Pipeline, Vectors } = cinderml;

/** `a`, `b` and `c` are flags, so what is made of them has few values. `x` has a value for each row. */
const frame = DataFrame.fromRows(
  Array.from({ length: 60 }, (_, i) => ({
    a: i & 1,
    b: (i >> 1) & 1,
    c: (i >> 2) & 1,
    kind: i % 12,
    x: Math.sqrt(i),
    given: Vectors.dense([i & 1, (i >> 1) & 1]),
  })),
);

const stage = (name, inputCol, outputCol, params) =>
  stageOf({ class: name, params: { inputCol, outputCol, ...params } });
const assemble = (inputCols, outputCol) =>
  stageOf({ class: 'VectorAssembler', params: { inputCols, outputCol } });
const sql = (items, rest = '') =>
  stageOf({ class: 'SQLTransformer', params: { statement: `SELECT *, ${items} FROM __THIS__ ${rest}` } });
const predictor = (name, learnt, params) =>
  fromJSON(saved(name, { ...MODELS[name], ...learnt }, { featuresCol: 'v', ...params }));
const index = (inputCol) => stage('VectorIndexer', inputCol, 'indexed');
const label = (inputCol) => stage('StringIndexer', inputCol, 'labelled');
const slice = (inputCol, params) => stage('VectorSlicer', inputCol, 's', params);
const hash = (categoricalCols) =>
  stageOf({
    class: 'FeatureHasher',
    params: { inputCols: ['prediction', 'a'], outputCol: 'h', categoricalCols },
  });

const flags = assemble(['a', 'b', 'c'], 'v');
const pca = (inputCol = 'v') => stage('PCA', inputCol, 'p', { k: 2 });
const slots = (count) => assemble([...'abcabcab'.slice(0, count)], 'v');
const few = [slots(8), pca()];
const many = [assemble([...'abcabcax'], 'v'), pca()];
const hot = stage('OneHotEncoder', 'kind', 'hot');
const line = [flags, predictor('LinearRegressionModel')];

async function warningsOf(model, options) {
  const warnings = [];
  await readSparkModel(await writeSparkModel(model), {
    ...options,
    onWarning: (warning) => warnings.push(warning),
  });
  return warnings.filter(({ code }) => code === 'INEXACT_MATCH');
}

const fitted = (stages) => new Pipeline({ stages }).fit(frame);

test.each([
  ['PCA', [...few, index('p')], 'p', /PCAModel, stage 1 .*BLAS/],
  ['DCT', [flags, stage('DCT', 'v', 'd'), index('d')], 'd', /DCT.*Fourier/],
  ['a 3-norm', [flags, stage('Normalizer', 'v', 'n', { p: 3 }), index('n')], 'n', /powers/],
  ['a scaler', [...few, stage('MinMaxScaler', 'p', 'm'), index('m')], 'm', /PCA/],
  ['a 2-norm of a projection', [...few, stage('Normalizer', 'p', 'n'), index('n')], 'n', /PCA/],
  ['an assembler', [...few, hot, assemble(['x', 'hot', 'p'], 'w'), index('w')], 'w', /PCA/],
  ['a vector of unknown size', [...few, assemble(['given', 'p'], 'w'), index('w')], 'w', /PCA/],
  ['a slice', [...few, assemble(['a', 'p'], 'w'), slice('w', { indices: [2] }), index('s')], 's', /PCA/],
  [
    'a named slot',
    [...few, assemble(['a', 'p'], 'w'), slice('w', { names: ['p_1'] }), index('s')],
    's',
    /PCA/,
  ],
  ['an inner pipeline', [new Pipeline({ stages: few }), index('p')], 'p', /stage 1 of stage 0/],
  ['an SQL alias', [...few, sql('P AS q'), index('q')], 'q', /PCA/],
  [
    'a formula',
    [...few, stageOf({ class: 'RFormula', params: { formula: '~ a + p' } }), index('features')],
    'features',
    /PCA/,
  ],
  [
    'a centred one-hot vector',
    [hot, stage('StandardScaler', 'hot', 'z', { withMean: true }), pca('z'), index('p')],
    'p',
    /BLAS/,
  ],
  ['a regression', [...line, label('prediction')], 'prediction', /LinearRegressionModel.*BLAS/],
  ['boosted trees', [flags, predictor('GBTRegressionModel'), label('prediction')], 'prediction', /BLAS/],
  [
    'probabilities',
    [flags, predictor('LogisticRegressionModel', { isSparse: true }), index('probability')],
    'probability',
    /JVM/,
  ],
  ['a hashed category', [...line, hash(['prediction'])], 'prediction', /BLAS/],
  ['an encoder', [...line, sql('abs(prediction * 2) AS n'), stage('OneHotEncoder', 'n', 'o')], 'n', /BLAS/],
  ['an SQL equality', [...line, sql('1 AS one', 'WHERE prediction = 0.5')], 'prediction', /BLAS/],
  ['an SQL function', [sql('sin(a) AS s, s + 1 AS t'), label('t')], 't', /sin/],
])('warns of exact matches after %s', async (_, stages, column, cause) => {
  expect(await warningsOf(fitted(stages))).toEqual([
    { code: 'INEXACT_MATCH', column, message: expect.stringMatching(cause) },
  ]);
});

test.each([
  ['the projection is a plain loop', [slots(7), pca(), index('p')]],
  ['no stage matches the values', [...few, stage('StandardScaler', 'p', 'z')]],
  ['the norm is a plain loop', [flags, stage('Normalizer', 'v', 'n'), stage('DCT', 'v', 'd'), index('n')]],
  ['the match comes first', [flags, index('v'), pca('indexed')]],
  ['another column is matched', [...few, index('v'), label('a')]],
  ['the projections are continuous', [...many, index('p')]],
  [
    'only other slots are categories',
    [...many, hot, assemble(['a', 'hot', 'p', 'b'], 'w'), stage('MaxAbsScaler', 'w', 'm'), index('m')],
  ],
  [
    'a slice leaves them out',
    [...few, assemble(['a', 'p', 'b'], 'w'), slice('w', { indices: [3], names: ['a'] }), index('s')],
  ],
  ['they are binarized', [...few, stage('Binarizer', 'p', 'z'), index('z')]],
  ['the vectors are sparse', [hot, pca('hot'), index('p')]],
  [
    'the assembled vectors are sparse',
    [hot, assemble(['a', 'hot'], 'w'), stage('MaxAbsScaler', 'w', 'm'), pca('m'), index('p')],
  ],
  [
    'the coefficients are sparse',
    [flags, predictor('LinearRegressionModel', { isSparse: true }), label('prediction')],
  ],
  [
    'a class is matched',
    [
      flags,
      predictor('LogisticRegressionModel'),
      stage('IndexToString', 'prediction', 'name', { labels: ['n', 'y'] }),
    ],
  ],
  ['a forest adds in a plain loop', [flags, predictor('RandomForestRegressionModel'), label('prediction')]],
  ['a number is hashed as one', [...line, hash([])]],
  [
    'SQL rounds them',
    [
      ...line,
      sql("concat(round(prediction), CAST(prediction AS INT), if(prediction > 1, 'a', 'b')) AS r"),
      label('r'),
    ],
  ],
  ["SQL's functions are exact", [sql('pow(a, 2) + exp(b) + ln(c + 1) AS t'), label('t')]],
])('is silent where %s', async (_, stages) => {
  expect(await warningsOf(fitted(stages))).toEqual([]);
});

test('is silent about a stage that is yet to be fitted', async () => {
  expect(await warningsOf(new Pipeline({ stages: [flags, stage('DCT', 'v', 'd'), index('d')] }))).toEqual([]);
});

test('is silent about stages that featuresOnly leaves out', async () => {
  expect(await warningsOf(fitted([...line, label('prediction')]), { featuresOnly: true })).toEqual([]);
});

test('a narrow projection warns too if Spark 3 saved it', async () => {
  const files = await writeSparkModel(fitted([slots(3), pca(), index('p')]));
  const metadata = new TextDecoder().decode(files.get('metadata/part-00000'));
  files.set('metadata/part-00000', new TextEncoder().encode(metadata.replace('"4.3.0"', '"3.5.1"')));
  const codes = [];
  await readSparkModel(files, { onWarning: ({ code }) => codes.push(code) });
  expect(codes).toEqual(['INEXACT_MATCH']);
});
