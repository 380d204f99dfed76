// A folder of Spark's holds no input types.
import {
  DataFrame,
  FeatureHasher,
  fromJSON,
  Imputer,
  OneHotEncoder,
  Pipeline,
  RFormula,
  StringIndexer,
  StringIndexerModel,
  VectorAssembler,
  VectorSlicer,
} from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { expect, test } from 'vitest';
import { expectError } from '../../../support/library.js';
import { expectRejection } from '../../../support/rejection.js';

const throughSpark = async (stage, options) => readSparkModel(await writeSparkModel(stage), options);
const throughJson = (stage) => fromJSON(JSON.stringify(stage));
const column = (type, ...values) =>
  DataFrame.fromRows(
    values.map((x) => ({ x })),
    { x: type },
  );
const indexer = (labels) =>
  StringIndexerModel.fromLabels(labels, { inputCol: 'x', outputCol: 'i', handleInvalid: 'keep' });

test.each([
  ['3', 3, true],
  ['3.0', 3, true],
  ['3.0', 3n, true],
  ['2.50', 2.5, true],
  ['10000000', 1e7, true],
  ['1.0E7', 10000000n, true],
  ['0.1', Math.fround(0.1), true],
  ['1.9999999999999998E23', 2e23, true],
  ['True', true, true],
  ['false', false, true],
  ['003', 3, false],
  ['3.0', '3', false],
  ['3', 3.5, false],
  ['', 0, false],
  ['0.0', -0, false],
  ['9007199254740993', 9007199254740992, false],
])('the label %j and the value %s: found is %s', async (label, x, isFound) => {
  const loaded = await throughSpark(indexer(['other', label]));
  for (const model of [loaded, throughJson(loaded)]) {
    expect(model.transformRow({ x }).i).toBe(isFound ? 1 : 2);
    expect(
      model
        .transform(DataFrame.fromRows([{ x }]))
        .column('i')
        .get(0),
    ).toBe(isFound ? 1 : 2);
  }
});

test('schema chooses between two spellings, and a table of doubles still finds whole labels', async () => {
  const withType = async (labels, x) => throughJson(await throughSpark(indexer(labels), { schema: { x } }));
  expect((await withType(['3', '3.0'], 'int')).transformRow({ x: 3 }).i).toBe(0);
  expect((await withType(['3', '3.0'], 'double')).transformRow({ x: 3 }).i).toBe(1);
  expect((await withType(['3'], 'int')).transform(column('double', 3)).column('i').get(0)).toBe(0);
});

test('a model that was fitted here is as strict as Spark', () => {
  const model = new StringIndexer({ inputCol: 'x' }).fit(column('int', 3));
  expectError(() => model.transform(column('double', 3)), 'INVALID_VALUE', /"3.0" was not seen/);
});

test('a whole column is imputed, indexed and encoded', async () => {
  const stages = [
    new Imputer({ inputCol: 'x', outputCol: 'filled' }),
    new StringIndexer({ inputCol: 'filled', outputCol: 'i' }),
    new OneHotEncoder({ inputCol: 'i', outputCol: 'hot' }),
  ];
  const model = new Pipeline({ stages }).fit(column('int', 1, 1, 2, null));
  expect((await throughSpark(model)).transformRow({ x: 2 })).toEqual(model.transformRow({ x: 2 }));
  const typed = await throughSpark(model, { schema: [['x', 'int']] });
  expect(throughJson(typed).transformRow({ x: null })).toEqual(model.transformRow({ x: null }));
  expect(typed.stages[0].transformRow({ x: null }).filled).toBe(1);
});

test("schema gives FeatureHasher a category's spelling", async () => {
  const hasher = new FeatureHasher({ inputCols: ['x'], categoricalCols: ['x'], outputCol: 'v' });
  const loaded = await throughSpark(hasher, { schema: { x: 'int' } });
  expect(loaded.transformRow({ x: 3 }).v).toEqual(hasher.transform(column('int', 3)).column('v').get(0));
});

test("a formula's indexed response and text columns are found by number", async () => {
  const frame = DataFrame.fromRows(
    [
      { x: '1', y: 5 },
      { x: '2', y: 7 },
    ],
    { x: 'string', y: 'int' },
  );
  const loaded = await throughSpark(new RFormula({ formula: 'y ~ x', forceIndexLabel: true }).fit(frame));
  const { features, label } = loaded.transformRow({ x: 1, y: 7 });
  expect([features.toArray(), label]).toEqual([[1], 1]);
});

test('a vector in schema still takes its size from the row', async () => {
  const stages = [
    new VectorAssembler({ inputCols: ['x'], outputCol: 'all' }),
    new VectorSlicer({ inputCol: 'all', outputCol: 'one', names: ['x_1'] }),
  ];
  const loaded = await throughSpark(new Pipeline({ stages }).fit(column('vector', [1, 2])), {
    schema: { x: 'vector' },
  });
  expect(loaded.transformRow({ x: [4, 5] }).one.toArray()).toEqual([5]);
});

test('a bad schema is refused', () =>
  expectRejection(throughSpark(indexer([]), { schema: { x: 'number' } }), 'INVALID_ARGUMENT', /type of "x"/));
