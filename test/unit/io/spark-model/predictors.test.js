// The layouts that older releases of Spark gave predictors, and folders that are damaged.
import { fromJSON } from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { describe, expect, test } from 'vitest';
import { double, int, string, struct } from '../../../../bindings/io/columnar/column-types.js';
import { matrix, vector } from '../../../../bindings/io/spark-model/linear-algebra.js';
import { nodeColumns, nodesOf } from '../../../../bindings/io/spark-model/predictors/tree-nodes.js';
import { writeRows } from '../../../../bindings/io/spark-model/tables.js';
import { MODELS, saved } from '../../../support/predictor-cases.js';

const numbers = (...values) => Float64Array.from(values);

/** `tables` gives each Parquet folder's columns and rows. */
function read(name, sparkVersion, tables, { paramMap = {}, ...others } = {}) {
  const metadata = { class: `org.apache.spark.ml.${name}`, sparkVersion, uid: 'model', paramMap, ...others };
  const parts = Object.entries(tables).map(([folder, table]) => [
    `${folder}/part-00000.parquet`,
    writeRows(...table),
  ]);
  return readSparkModel(
    new Map([['metadata/part-00000', new TextEncoder().encode(JSON.stringify(metadata))], ...parts]),
  );
}

const refusal = (pattern) => ({ code: 'INVALID_MODEL', message: expect.stringMatching(pattern) });

describe("Spark 2.0's logistic regression", () => {
  const data = [
    { numClasses: int, numFeatures: int, intercept: double, coefficients: vector },
    [{ numClasses: 2, numFeatures: 2, intercept: 0.5, coefficients: numbers(1, -2) }],
  ];
  const readWith = (paramMap, version = '2.0.2') =>
    read('classification.LogisticRegressionModel', version, { data }, { paramMap });

  test('is binomial, and its training parameters are passed over', async () => {
    const model = await readWith({ threshold: 0.9, regParam: 0.1, maxIter: 5, weightCol: '' });
    expect(model.predictRaw([3, 1]).toArray()).toEqual([-1.5, 1.5]);
    expect(model.predict([3, 1])).toBe(0);
  });

  test('lists the default threshold beside thresholds that were set', async () => {
    expect((await readWith({ threshold: 0.5, thresholds: [1, 3] })).getThreshold()).toBe(0.75);
  });
});

test('a linear regression from before 2.3 has a scale of 1', async () => {
  const data = [{ intercept: double, coefficients: vector }, [{ intercept: 1, coefficients: numbers(2, 3) }]];
  const model = await read('regression.LinearRegressionModel', '2.2.3', { data });
  expect([model.scale, model.predict([1, 10])]).toEqual([1, 33]);
});

test('naive Bayes from before 3.0 has no sigma, and theta may lie column by column', async () => {
  const theta = { numRows: 2, numCols: 3, values: numbers(-1, -4, -2, -5, -3, -6) };
  const readWith = (pi) =>
    read('classification.NaiveBayesModel', '2.4.8', {
      data: [{ pi: vector, theta: matrix }, [{ pi, theta }]],
    });
  const model = await readWith(numbers(-1, -2));
  expect([model.predictRaw([1, 10, 100]).toArray(), model.sigma.numRows]).toEqual([[-322, -656], 0]);
  await expect(readWith(numbers(-1, -2, -3))).rejects.toMatchObject(refusal(/row for each class/));
});

test("KMeans's centres may come in any order, but must all be there", async () => {
  const readWith = (...ids) =>
    read('clustering.KMeansModel', '2.0.2', {
      data: [
        { clusterIdx: int, clusterCenter: vector },
        ids.map((id) => ({ clusterIdx: id, clusterCenter: numbers(10 * id) })),
      ],
    });
  expect((await readWith(2, 0, 1)).predict([19])).toBe(2);
  for (const ids of [
    [0, 2],
    [0, 0],
  ])
    await expect(readWith(...ids)).rejects.toMatchObject(refusal(/numbered/));
});

describe('trees', () => {
  const boosted = fromJSON(saved('GBTClassificationModel', MODELS.GBTClassificationModel));
  const [first, second] = boosted.learnt.trees.map(nodesOf);
  const oldColumns = Object.fromEntries(Object.entries(nodeColumns).filter(([name]) => name !== 'rawCount'));
  const readTree = (nodes) =>
    read(
      'regression.DecisionTreeRegressionModel',
      '2.4.8',
      { data: [oldColumns, nodes] },
      { numFeatures: 3 },
    );

  function readEnsemble([id, metadata, weight], ids = [1, 0], numTrees = 2) {
    const nodes = [first, second].flatMap((each, treeID) => each.map((nodeData) => ({ treeID, nodeData })));
    const tables = {
      data: [{ treeID: int, nodeData: struct(oldColumns) }, nodes.reverse()],
      treesMetadata: [
        { [id]: int, [metadata]: string, [weight]: double },
        ids.map((treeID) => ({ [id]: treeID, [metadata]: '{}', [weight]: [1, 0.5][treeID] ?? 1 })),
      ],
    };
    // Before 2.4, a boosted classifier named an impurity that its trees did not have.
    const paramMap = { impurity: 'gini', lossType: 'Logistic' };
    return read('classification.GBTClassificationModel', '2.0.2', tables, {
      paramMap,
      numFeatures: 3,
      numTrees,
    });
  }
  const NAMED = ['treeID', 'metadata', 'weights'];

  test.each([[NAMED], [['_1', '_2', '_3']]])(
    'are read in any order, with no rawCount and the columns %j',
    async (names) => {
      const model = await readEnsemble(names);
      expect(model.predictRaw([2, 0, 1]).toArray()).toEqual([-9, 9]);
      expect((await readSparkModel(await writeSparkModel(model))).toJSON()).toEqual(model.toJSON());
    },
  );

  test.each([
    [[0], 2],
    [[0], 1],
    [[0, 0], 2],
    [[0, 1], 3],
  ])('are refused with weights for %j and numTrees %i', async (ids, count) => {
    await expect(readEnsemble(NAMED, ids, count)).rejects.toMatchObject(refusal(/numTrees/));
  });

  const changed = (id, change) => first.map((node) => (node.id === id ? { ...node, ...change } : node));
  const splitWith = (change) => changed(0, { split: { ...first[0].split, ...change } });

  test.each([
    ['a cycle', changed(2, { rightChild: 0 }), /node 0 .* twice/],
    ['a node that is its own child', changed(2, { leftChild: 2 }), /node 2 .* twice/],
    ['a shared child', changed(2, { rightChild: 3 }), /node 3 .* twice/],
    ['a link to nothing', changed(2, { rightChild: 77 }), /node 77 is missing/],
    ['no root', first.slice(1), /node 0 is missing/],
    ['a repeated node', [...first, first[1]], /repeated/],
    ['a node that is not linked to', [...first, { ...first[1], id: 9 }], /not linked/],
    ['uneven statistics', changed(1, { impurityStats: numbers(1) }), /statistics/],
    ['no threshold', splitWith({ leftCategoriesOrThreshold: numbers() }), /no valid split/],
    ['a negative feature', splitWith({ featureIndex: -1 }), /no valid split/],
    ['a feature past the last', splitWith({ featureIndex: 3 }), /feature that does not exist/],
    ['a category past the last', splitWith({ numCategories: 1 }), /category/],
  ])('are refused with %s', async (_, nodes, pattern) => {
    await expect(readTree(nodes)).rejects.toMatchObject(refusal(pattern));
  });
});
