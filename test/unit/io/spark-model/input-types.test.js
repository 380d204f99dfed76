// A folder of Spark's holds no input types.
import {
  CategoryImputer,
  DataFrame,
  FeatureHasher,
  fromJSON,
  Imputer,
  OneHotEncoder,
  Pipeline,
  PipelineModel,
  RFormula,
  SQLTransformer,
  StringIndexer,
  StringIndexerModel,
  VectorAssembler,
  VectorIndexer,
  VectorSlicer,
} from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { describe, expect, test } from 'vitest';
import { expectError } from '../../../support/library.js';
import { expectRejection } from '../../../support/rejection.js';
import { asSparkSaves, edited } from '../../../support/spark-folders.js';

const throughSpark = async (stage, options) =>
  readSparkModel(asSparkSaves(await writeSparkModel(stage)), { onWarning() {}, ...options });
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

test('schema finds its column in another case than the stage or the row has it', async () => {
  const imputer = new Imputer({ inputCol: 'x', outputCol: 'filled' }).fit(column('int', 1, 2));
  for (const stage of [imputer, new PipelineModel({ stages: [imputer] })]) {
    const loaded = await throughSpark(stage, { schema: { X: 'int', unread: 'date' } });
    for (const model of [loaded, throughJson(loaded)])
      for (const row of [{ x: null, unread: 1 }, { X: null }]) expect(model.transformRow(row).filled).toBe(1);
  }
});

test('a column that no stage reads is not held to its declared type', async () => {
  const model = await throughSpark(new PipelineModel({ stages: [indexer(['1'])] }), {
    schema: 'x INT, id INT',
  });
  expect(model.transformRow({ x: 1, id: 'a' }, { select: ['id', 'i'] })).toEqual({ id: 'a', i: 0 });
});

test('schema keeps apart two columns that differ in case', async () => {
  const stage = new SQLTransformer({ statement: 'SELECT concat(x) AS text FROM __THIS__' });
  const loaded = await throughSpark(stage, { schema: { X: 'double', x: 'int' } });
  expect([{ x: 1 }, { X: 1 }].map((row) => loaded.transformRow(row).text)).toEqual(['1', '1.0']);
});

describe('a folder that we write', () => {
  const frame = DataFrame.fromRows(
    [1, 2, 2, null].map((x) => ({ x, d: x && x / 10, v: [x ?? 0, 1] })),
    'x INT, d DECIMAL(10,2), v VECTOR',
  );
  const inner = [new Imputer({ inputCols: ['x', 'd'], outputCols: ['filled', 'price'] })];
  const model = new Pipeline({
    stages: [
      new Pipeline({ stages: inner }),
      new StringIndexer({ inputCol: 'filled', outputCol: 'i' }),
      new VectorAssembler({ inputCols: ['i', 'v'], outputCol: 'all' }),
      new VectorIndexer({ inputCol: 'all', outputCol: 'out' }),
    ],
  }).fit(frame);
  const inputsOf = (stage) => [stage.toJSON().inputs, stage.stages?.map(inputsOf)];

  test('has the input schema of every stage', async () => {
    const loaded = await readSparkModel(await writeSparkModel(model));
    expect(inputsOf(loaded)).toEqual(inputsOf(model));
    for (const row of frame.toRows()) expect(loaded.transformRow(row)).toEqual(model.transformRow(row));
    expect(loaded.stages[0].stages[0].transformRow({ x: null, d: 1 }).filled).toBe(1);
  });

  test('keeps declared types as declared', async () => {
    const declared = await throughSpark(model, { schema: frame.dtypes });
    expect(inputsOf(await readSparkModel(await writeSparkModel(declared)))).toEqual(inputsOf(declared));
  });

  test('has the types of a stage that it holds as SQL', async () => {
    const imputer = new CategoryImputer({ inputCols: ['x'] }).fit(column('float', 0.7, 0.7));
    const loaded = await readSparkModel(await writeSparkModel(imputer));
    expect(loaded.transformRow({ x: 0.1 })).toEqual({ x: Math.fround(0.1) });
  });

  test('gives way to schema, column by column', async () => {
    const loaded = await readSparkModel(await writeSparkModel(model), { schema: { X: 'double' } });
    const row = { x: 2, d: null, v: [2, 1] };
    expect(loaded.transformRow(row)).toEqual(model.transformRow(row));
    expect(loaded.stages[0].transformRow({ ...row, x: null }).filled).toBe(5 / 3);
  });

  test('is refused if those types are damaged', async () => {
    const files = edited(await writeSparkModel(model), /^metadata/, '"int"', '"integral"');
    await expectRejection(readSparkModel(files), 'INVALID_MODEL', /metadata.*inputs/);
  });
});
