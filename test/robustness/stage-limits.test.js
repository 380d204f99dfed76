// Each limit lets work of just its size through, and refuses it when the limit is one less.
import * as cinderml from 'cinderml';
import { afterEach, describe, expect, test } from 'vitest';
import { expectError } from '../support/library.js';
import { tableOf, xy } from '../support/vectors.js';

const { DataFrame, Pipeline, setLimits, Vectors } = cinderml;
const DEFAULTS = setLimits({});
afterEach(() => setLimits(DEFAULTS));

const list = (length, item) => Array.from({ length }, (_, i) => item(i));
const sparse = (size, rows = 4) => tableOf(list(rows, (row) => Vectors.sparse(size, [row], [row + 1])));
const dense = (size, rows = 4) => tableOf(list(rows, (row) => list(size, (slot) => row + slot)));
const withLabel = (frame) => frame.withColumn('label', (_, row) => row % 2);
const stage = (name, params) => new cinderml[name](params);
const run = (name, params, frame) => () =>
  new Pipeline({ stages: [stage(name, params)] }).fit(frame).transform(frame);
const chain =
  (frame, ...stages) =>
  () =>
    new Pipeline({ stages }).fit(frame).transform(frame);
const assembler = (outputCol, inputCols = ['x']) => stage('VectorAssembler', { inputCols, outputCol });
const crossing = [assembler('a'), assembler('b'), stage('Interaction', { inputCols: ['a', 'b'] })];
const selecting = { featuresCol: 'x', outputCol: 'y' };
const words = DataFrame.fromColumns({ x: [list(40, (i) => `w${i % 10}`)] });

function expectBound(limit, amount, work) {
  setLimits({ [limit]: amount });
  work();
  setLimits({ [limit]: amount - 1 });
  expectError(work, 'TOO_LARGE', new RegExp(`limit is ${amount - 1}.*setLimits\\({ ${limit} }\\)`));
}

describe('columns', () => {
  const two = DataFrame.fromColumns({ x: [[1]], b: [2] });
  const hashing = stage('MinHashLSH', xy).fit(two);

  test.each([
    ['fromRows', 3, () => DataFrame.fromRows([{ a: 1, b: 2 }, { c: 3 }])],
    ['a schema', 3, () => DataFrame.fromRows([], { a: 'int', b: 'int', c: 'int' })],
    ['fromColumns', 3, () => DataFrame.fromColumns({ a: [], b: [], c: [] })],
    ['withColumn', 3, () => two.withColumn('c', () => 1).withColumn('c', () => 2)],
    ['groupBy', 3, () => two.groupBy('x', 'b').count()],
    ['transform', 3, () => stage('Normalizer', xy).transform(two)],
    ['a join', 7, () => hashing.approxSimilarityJoin(two, two, 1)],
  ])('%s', (_, amount, work) => expectBound('columns', amount, work));
});

describe('vectorSize', () => {
  const wide = sparse(50);
  const learners = ['StandardScaler', 'MinMaxScaler', 'MaxAbsScaler', 'RobustScaler', 'IDF', 'VectorIndexer'];
  const anova = { ...selecting, featureType: 'continuous', labelType: 'categorical' };

  test.each([
    ['toArray', 50, () => wide.column('x').get(0).toArray()],
    ['toMatrix', 50, () => wide.column('x').toMatrix()],
    ...learners.map((name) => [name, 50, run(name, xy, wide)]),
    ['VarianceThresholdSelector', 50, run('VarianceThresholdSelector', selecting, wide)],
    ['ChiSqSelector', 50, run('ChiSqSelector', selecting, withLabel(wide))],
    ['UnivariateFeatureSelector', 50, run('UnivariateFeatureSelector', anova, withLabel(wide))],
    ['Binarizer', 50, run('Binarizer', { ...xy, threshold: -1 }, wide)],
    ['DCT', 50, run('DCT', xy, wide)],
    ['ElementwiseProduct', 50, () => stage('ElementwiseProduct', { scalingVec: Vectors.sparse(50, [], []) })],
    ['projections', 50, run('BucketedRandomProjectionLSH', { ...xy, bucketLength: 1 }, wide)],
    ['PolynomialExpansion', 20, run('PolynomialExpansion', xy, dense(5))],
    ['one polynomial', 20, () => stage('PolynomialExpansion', xy).transformVector([1, 2, 3, 4, 5])],
    ['Interaction', 25, chain(dense(5), ...crossing)],
    ['Word2Vec', 7, run('Word2Vec', { ...xy, vectorSize: 7, minCount: 1 }, words)],
    ['slot names', 50, chain(wide, assembler('a'), stage('VectorSlicer', { inputCol: 'a', names: ['x_1'] }))],
  ])('%s', (_, amount, work) => expectBound('vectorSize', amount, work));

  test('a vector that stays sparse is not held to it', () => {
    setLimits({ vectorSize: 1 });
    const model = new Pipeline({
      stages: [assembler('a'), stage('Normalizer', { ...xy, inputCol: 'a' })],
    }).fit(wide);
    expect(model.transform(wide).column('y').get(3)).toEqual(Vectors.sparse(50, [3], [1]));
  });
});

describe('allocationBytes', () => {
  const [wide, narrow] = [sparse(50), dense(5)];
  const ragged = tableOf([Vectors.sparse(40, [], []), Vectors.sparse(60, [], [])]);
  const ranges = stage('MinMaxScaler', xy).fit(
    tableOf([list(9, () => 0), list(9, (slot) => Number(slot > 2))]),
  );
  const twins = (cell) => DataFrame.fromColumns({ x: list(10, () => [1]), more: list(10, cell) });
  const joinOf = (frame) => () => stage('MinHashLSH', xy).fit(frame).approxSimilarityJoin(frame, frame, 1);
  const embedding = stage('Word2Vec', { ...xy, vectorSize: 7, minCount: 1 }).fit(words);
  const blanks = DataFrame.fromColumns({ x: list(30, () => ['']) });
  const keeping = [
    stage('VectorSizeHint', { inputCol: 'x', size: 90, handleInvalid: 'optimistic' }),
    assembler('a').setHandleInvalid('keep'),
  ];

  test.each([
    ['rows with keys of their own', 8 * 9 * 9, () => DataFrame.fromRows(list(9, (i) => ({ [`k${i}`]: 1 })))],
    ['nulls among long vectors', 8 * 3 * 20, () => tableOf([list(20, () => 1), null, null])],
    ['toMatrix', 4 * 4 * 50, () => wide.column('x').toMatrix(Float32Array)],
    ['centring', 8 * 4 * 50, run('StandardScaler', { ...xy, withMean: true }, wide)],
    ['zeros that move', 12 * 4 * 3, () => ranges.transform(sparse(9))],
    ['vectors of several sizes', 8 * 100, run('Binarizer', { ...xy, threshold: -1 }, ragged)],
    ['PolynomialExpansion', 8 * 4 * 20, run('PolynomialExpansion', xy, narrow)],
    ['sparse polynomials', 12 * 4 * 2, run('PolynomialExpansion', xy, wide)],
    ['a high degree', 64 * 99, () => stage('PolynomialExpansion', { degree: 100 }).transformVector([1])],
    ['Interaction', 8 * 100 * 25, chain(dense(5, 100), ...crossing)],
    ['a column that is assembled many times', 8 * 4 * 15, chain(narrow, assembler('a', ['x', 'x', 'x']))],
    ['nulls that are assembled', 8 * 2 * 90, chain(tableOf([null, null]), ...keeping)],
    [
      'slot names',
      256 * 50,
      chain(wide, assembler('a'), stage('VectorSlicer', { inputCol: 'a', names: ['x_1'] })),
    ],
    [
      'a column that is hashed many times',
      12 * 30 * 3,
      run('FeatureHasher', { inputCols: ['x', 'x', 'x'] }, DataFrame.fromColumns({ x: list(30, String) })),
    ],
    [
      'IndexToString',
      30 * 5,
      run('IndexToString', { ...xy, labels: ['label'] }, DataFrame.fromColumns({ x: list(30, () => 0) })),
    ],
    ['fillna', 30 * 5, () => DataFrame.fromColumns({ x: ['', ...list(30, () => null)] }).fillna('label')],
    ['DCT', 128 * 512, () => stage('DCT').transformVector(new Float64Array(200))],
    ['NGram', 21 * 20 * 3, run('NGram', { ...xy, n: 20 }, words)],
    [
      'the n-grams of a row',
      21 * 20 * 64,
      () => stage('NGram', { ...xy, n: 20 }).transformRow(words.toRows()[0]),
    ],
    ['hashes', 8 * 4 * 30, run('MinHashLSH', { ...xy, numHashTables: 30 }, narrow)],
    [
      'directions',
      8 * 30 * 50,
      run('BucketedRandomProjectionLSH', { ...xy, bucketLength: 1, numHashTables: 30 }, wide),
    ],
    ['the pairs of a join', 8 * 7 * 100, joinOf(twins((row) => row))],
    ['arrays in a join', 8 * 20 * 100, joinOf(twins((row) => list(20, () => row)))],
    ['vectors in a join', 8 * 20 * 100, joinOf(twins((row) => new Float64Array(20).fill(row)))],
    ['the means of word vectors', 8 * 30 * 7, () => embedding.transform(blanks)],
  ])('%s', (_, amount, work) => expectBound('allocationBytes', amount, work));

  test('Word2Vec', () => {
    setLimits({ allocationBytes: 4 * 10 * 1000 });
    expectError(
      run('Word2Vec', { ...xy, vectorSize: 1000, minCount: 1 }, words),
      'TOO_LARGE',
      /word vectors/,
    );
  });

  test('a result that is no larger than its input is not held to it', () => {
    setLimits({ allocationBytes: 1 });
    const scaled = chain(
      narrow,
      assembler('a'),
      stage('StandardScaler', { ...xy, inputCol: 'a', withMean: true }),
    )();
    expect(DataFrame.fromRows(scaled.toRows()).orderBy('y').column('y').toMatrix(Float32Array).rows).toBe(4);
  });
});

test('a printout that no string could hold is refused', () => {
  const frame = DataFrame.fromColumns({ x: ['x'.repeat(2 ** 20), ...list(1000, () => '')] });
  expectError(() => frame.showString(1001, { truncate: false }), 'TOO_LARGE');
});

test('a one-hot model with no categories is refused, since its vectors would have size -1', () => {
  const saved = stage('OneHotEncoder', xy)
    .fit(DataFrame.fromColumns({ x: [0] }))
    .toJSON();
  const model = cinderml.fromJSON({ ...saved, learnt: { categorySizes: [0] } });
  expectError(() => model.transformRow({ x: null }), 'INVALID_VALUE', /no category to drop/);
});
