import { readFileSync } from 'node:fs';
import * as cinderml from 'cinderml';
import * as io from 'cinderml/io';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { describe, expect, test } from 'vitest';
import { Predictor } from '../../bindings/ml/predictors/predictor.js';
import { parseCases } from '../support/cases.js';
import { assertSameTable, BITS } from '../support/compare.js';
import { expectError, frameOf, plainRows, plainTable } from '../support/library.js';
import { EDGE_CASES, MODELS, saved, tree, valueLeaf, vectors } from '../support/predictor-cases.js';
import { checkerFor } from '../support/predictors.js';
import { seeded } from '../support/random.js';

const { DataFrame, fromJSON, IndexToString, OneHotEncoder, Pipeline, Vectors } = cinderml;
const answers = parseCases(readFileSync(new URL('../fixtures/predictors.json', import.meta.url), 'utf8'));
const assertScores = checkerFor(cinderml, io);
const load = (name, params, changes) => fromJSON(saved(name, { ...MODELS[name], ...changes }, params));
const predictions = (model, frame) => model.transform(frame).column('prediction').toArray();

test.each(EDGE_CASES.map((each) => [each.name, each]))(
  "%s gives Spark's answer",
  async (name, { model, input, isExact }) => {
    const [loaded, rules] = [fromJSON(model), isExact ? BITS : {}];
    await assertScores(loaded, input, answers[name], rules);
    await assertScores(fromJSON(JSON.stringify(loaded)), input, answers[name], rules);
    await assertScores(await readSparkModel(await writeSparkModel(loaded)), input, answers[name], rules);
  },
);

test.each(['array<double>', 'array<float>'])('KMeansModel takes a column of %s', (type) => {
  const frame = frameOf({ schema: [['features', type]], rows: [[[0, 2, 0]], [[0.25, 0, -3]]] });
  expect(predictions(load('KMeansModel'), frame)).toEqual([1, 2]);
});

const exported = Object.keys(cinderml).filter((name) => cinderml[name].prototype instanceof Predictor);

test('each exported predictor has a model to test', () =>
  expect(exported.sort()).toEqual(Object.keys(MODELS).sort()));

describe.each(exported)('%s', (name) => {
  test('refuses a missing column, a wrong type, a null and what is not a vector', () => {
    const model = load(name);
    expectError(() => model.transformRow({ other: 1 }), 'MISSING_COLUMN', /features/);
    expectError(() => model.transform(DataFrame.fromColumns({ features: ['a'] })), 'WRONG_TYPE');
    expectError(() => model.transform(frameOf(vectors([1, 0, 1], null))), 'NULL_VALUE', /row 1/);
    expectError(() => model.predict('abc'), 'WRONG_TYPE', new RegExp(`^${name}: `));
    expectError(() => model.transform(frameOf(vectors([2, 0, 1], [2]))), 'SIZE_MISMATCH', /row 1.*size 1/);
  });

  test('refuses a bad value for each parameter, and cannot be made without learnt values', () => {
    for (const param of Object.keys(cinderml[name].kind.params))
      expectError(() => load(name, { [param]: () => 1 }), 'INVALID_PARAM', new RegExp(param));
    expectError(() => new cinderml[name](), 'INVALID_MODEL');
  });

  test('refuses a file in which a learnt value is missing', () => {
    for (const key of Object.keys(MODELS[name]))
      expectError(() => load(name, {}, { [key]: undefined }), 'INVALID_MODEL', new RegExp(key));
  });

  test('follows its setters, and gives an empty table the same columns', () => {
    const [model, frame] = [load(name), frameOf(vectors([1, 0, 1]))];
    const { prediction } = model.transformRow({ features: [1, 0, 1] });
    expect(model.transform(frame.limit(0)).dtypes).toEqual(model.transform(frame).dtypes);
    model.setFeaturesCol('x').setPredictionCol('y');
    expect(model.transformRow({ x: [1, 0, 1] }, { select: ['y'] })).toEqual({ y: prediction });
  });

  test('agrees by row and by table over many windows, dense, sparse and in floats', () => {
    const [model, rows, random] = [load(name), 20_001, seeded(3)];
    const values = new Float64Array(rows * 3).map(() =>
      random.below(3) ? Math.fround(3 * random.uniform()) : 0,
    );
    const dense = DataFrame.fromColumns({ features: { size: 3, values } });
    const inputs = dense.toRows();
    const asSparse = ({ features }) => {
      const indices = [0, 1, 2].filter((slot) => features.values[slot] !== 0);
      return {
        features: Vectors.sparse(
          3,
          indices,
          indices.map((slot) => features.values[slot]),
        ),
      };
    };
    const { columns: select, dtypes } = model.transform(dense.limit(1)).drop('features');
    const expected = plainRows(
      inputs.map((row) => model.transformRow(row)),
      dtypes,
    );
    const floats = DataFrame.fromColumns({ features: { size: 3, values: new Float32Array(values) } });
    assertSameTable(plainTable(model.transform(dense).select(select)), expected);
    for (const frame of [floats, DataFrame.fromRows(inputs.map(asSparse))])
      assertSameTable(plainTable(model.transform(frame, { select })), expected);
  });
});

test("a result does not change when the next vector is scored, and learnt values can't be changed", () => {
  const model = load('LogisticRegressionModel');
  const [raw, row] = [model.predictRaw([1, 0, 0]), model.transformRow({ features: [1, 0, 0] })];
  model.transformRow({ features: [5, 0, 0] });
  model.predictRaw([7, 0, 0]);
  expect([raw.values, row.rawPrediction.values]).toEqual([
    [-1, 1],
    [-1, 1],
  ]);
  expect(() => (model.coefficients.values[0] = 9)).toThrow(TypeError);
  expect(() => load('GBTRegressionModel').treeWeights.push(1)).toThrow(TypeError);
  expect(() => (load('KMeansModel').clusterCenters[0].values[0] = 9)).toThrow(TypeError);
});

describe('thresholds', () => {
  test('must have a number for each class, and at most one 0', () => {
    const model = load('RandomForestClassificationModel', { thresholds: [1, 2, 3] });
    for (const bad of [
      [1, 2],
      [0, 0, 1],
      [1, -1, 1],
      [1, NaN, 1],
    ]) {
      expectError(() => model.setThresholds(bad), 'INVALID_PARAM', /thresholds/);
      expectError(() => load('RandomForestClassificationModel', { thresholds: bad }), 'INVALID_PARAM');
    }
    expect(model.getThresholds()).toEqual([1, 2, 3]);
  });

  test('and threshold take the place of each other in a logistic regression', () => {
    const model = load('LogisticRegressionModel');
    expect([model.getThreshold(), model.getThresholds(), model.predict([0.5, 0, 0])]).toEqual([
      0.5,
      undefined,
      1,
    ]);
    model.setThresholds([1, 3]);
    expect([model.getThreshold(), model.predict([0.5, 0, 0])]).toEqual([0.75, 0]);
    model.setThreshold(0.25);
    expect([model.getThresholds(), model.predict([-0.5, 0, 0])]).toEqual([[0.75, 0.25], 1]);
    expectError(() => model.setThresholds([1, 1, 1]), 'INVALID_PARAM');
    expect(model.toJSON().params).toEqual({ threshold: 0.25 });
    expect(load('LogisticRegressionModel', { threshold: 0.75, thresholds: [1, 3] }).getThreshold()).toBe(
      0.75,
    );
    expectError(
      () => load('LogisticRegressionModel', { threshold: 0.5, thresholds: [1, 3] }),
      'INVALID_PARAM',
      /disagree/,
    );
  });
});

test('a multinomial model has no single row of coefficients', () => {
  const model = load(
    'LogisticRegressionModel',
    {},
    { isMultinomial: true, numClasses: 3, intercepts: [0, 0, 0] },
  );
  expectError(() => model.coefficients, 'UNSUPPORTED', /coefficientMatrix/);
  expectError(() => model.intercept, 'UNSUPPORTED', /interceptVector/);
});

test('a value that a model cannot take is named with its row', () => {
  const frame = frameOf(vectors([1, 0, 1], [0, 0, 0], [0, -2, 0]));
  expectError(() => load('NaiveBayesModel').transform(frame), 'INVALID_VALUE', /"features", row 2: .*-2\.0/);
  expectError(
    () => load('KMeansModel', { distanceMeasure: 'cosine' }).transform(frame),
    'INVALID_VALUE',
    /row 1: .*zeros/,
  );
});

test('later stages see the classes of the prediction', () => {
  const frame = frameOf(vectors([0, 0, 0], [2, 0, 0]));
  const stages = [
    load('DecisionTreeClassificationModel'),
    new IndexToString({ inputCol: 'prediction', outputCol: 'name', labels: ['a', 'b', 'c'] }),
    new OneHotEncoder({ inputCol: 'prediction', outputCol: 'hot', dropLast: false }),
  ];
  const { name, hot } = new Pipeline({ stages }).fit(frame.limit(1)).transformRow({ features: [2, 0, 0] });
  expect([name, hot.toArray()]).toEqual(['c', [0, 0, 1]]);
});

test("an ensemble's trees are models of their own", () => {
  expect(load('GBTClassificationModel').trees.map((each) => each.predict([2, 0, 1]))).toEqual([7, 4]);
  const [first] = load('RandomForestClassificationModel').trees;
  expect(first.predictProbability([2, 0, 0]).toArray()).toEqual([0, 0.25, 0.75]);
});

test('many centres are searched a batch of rows at a time', () => {
  const k = 3000;
  const model = load('KMeansModel', {}, { k, centers: Array.from({ length: k }, (_, i) => i) });
  const values = new Float64Array(2000).map((_, row) => row * 1.5 + 0.1);
  expect(predictions(model, DataFrame.fromColumns({ features: { size: 1, values } }))).toEqual(
    Array.from(values, Math.round),
  );
});

test('wide sparse vectors are never made dense', () => {
  const [size, rows] = [2 ** 20, 5000];
  const frame = DataFrame.fromRows(
    Array.from({ length: rows }, (_, row) => ({ features: Vectors.sparse(size, [size - 1], [row % 2]) })),
  );
  const unit = (length) => ({ $filled: { length, fill: 0, indices: [length - 1], values: [1] } });
  const models = [
    load('LinearSVCModel', {}, { coefficients: unit(size), intercept: -0.5 }),
    load('KMeansModel', {}, { k: 2, centers: unit(2 * size) }),
    load(
      'DecisionTreeRegressionModel',
      {},
      { numFeatures: size, trees: [tree({ feature: size - 1 }, valueLeaf(0), valueLeaf(1))] },
    ),
  ];
  for (const model of models)
    expect(predictions(model, frame)).toEqual(Array.from({ length: rows }, (_, row) => row % 2));
});

test('a very deep tree is read, walked and written without recursion', async () => {
  const depth = 20_000;
  const chain = Array.from({ length: depth }, (_, i) => [{ feature: 0, threshold: i }, valueLeaf(i)]).flat();
  const deep = load('DecisionTreeRegressionModel', {}, { trees: [tree(...chain, valueLeaf(-1))] });
  const model = await readSparkModel(await writeSparkModel(deep));
  expect([model.depth, model.predict([depth - 1.5]), model.predictLeaf([1e9])]).toEqual([
    depth,
    depth - 1,
    depth,
  ]);
  expect(model.featureImportances.toArray()).toEqual([1, 0, 0]);
});

describe('an altered file is refused', () => {
  const [sound] = MODELS.DecisionTreeClassificationModel.trees;
  const split = (node, numCategories, left) => ({ node, numCategories, left });

  test.each([
    [{ feature: [0, -1, 2, -1, 1] }, /whole tree/],
    [{ feature: [-1, -1, 2, -1, -1] }, /whole tree/],
    [{ feature: [0, 0, 0, -1, -1] }, /whole tree/],
    [{ feature: [3, -1, 2, -1, -1] }, /feature that does not exist/],
    [{ feature: [0.5, -1, 2, -1, -1] }, /feature that does not exist/],
    [{ feature: [-2, -1, 2, -1, -1] }, /feature that does not exist/],
    [{ threshold: [1] }, /number of nodes/],
    [{ stats: [1, 2, 3] }, /number of nodes/],
    [{ stats: sound.stats.with(4, -1) }, /negative/],
    [{ rawCount: sound.rawCount.with(0, 0.5) }, /not whole/],
    [{ categorySplits: [split(1, 2, [0])] }, /does not exist/],
    [{ categorySplits: [split(9, 2, [0])] }, /does not exist/],
    [{ categorySplits: [split(0, 2, [2])] }, /does not exist/],
    [{ categorySplits: [split(0, 2, [0]), split(0, 2, [1])] }, /does not exist/],
  ])('a tree with %j', (change, pattern) => {
    const trees = [sound, { ...sound, ...change }];
    expectError(() => load('RandomForestClassificationModel', {}, { trees }), 'INVALID_MODEL', pattern);
  });

  test.each([
    ['DecisionTreeClassificationModel', { trees: [sound, sound] }, /more than one/],
    ['RandomForestRegressionModel', { trees: [] }, /no trees/],
    ['GBTRegressionModel', { treeWeights: [1] }, /one weight/],
    ['LinearSVCModel', { coefficients: [] }, /no coefficients/],
    ['LogisticRegressionModel', { numClasses: 3 }, /3 classes/],
    ['LogisticRegressionModel', { isMultinomial: true, intercepts: [0, 0] }, /2 rows/],
    ['NaiveBayesModel', { pi: [] }, /0 rows/],
    ['NaiveBayesModel', { sigma: [1] }, /sigma/],
    ['KMeansModel', { k: 2 }, /2 rows/],
  ])('%s with %j', (name, change, pattern) =>
    expectError(() => load(name, {}, change), 'INVALID_MODEL', pattern),
  );
});
