// A stage from a folder finds its columns as Spark 4 does. The names that are expected here are those that Spark 4.3 gave.
import * as cinderml from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { describe, expect, test } from 'vitest';
import { batchesOf, joined } from '../../../support/batches.js';
import { assertSameTable } from '../../../support/compare.js';
import { expectError, frameOf, plainRows, plainTable } from '../../../support/library.js';
import { classesOf, filesOf, savedPipeline, savedStage, textOf } from '../../../support/spark-folders.js';

const { Binarizer, DataFrame, FeatureHasher, fromJSON, Imputer, Interaction, MinHashLSH, Pipeline } =
  cinderml;
const { RFormula, SQLTransformer, StandardScaler, StringIndexer, VectorAssembler, VectorSizeHint } = cinderml;

const throughFolder = async (stage, options) =>
  readSparkModel(await writeSparkModel(stage), { onWarning() {}, ...options });
const renamed = (frame, rename) =>
  frame.columns.reduce((each, name) => each.withColumnRenamed(name, rename(name)), frame);
const upper = (frame) => renamed(frame, (name) => name.toUpperCase());
const slotNames = (frame, name) =>
  frame.table
    .field(name)
    .slots()
    .map((slot) => slot.name);

/** Gives the model's table, once rows, a stream and both saved forms have given the same. */
async function byEveryPath(loaded, frame) {
  const result = loaded.transform(frame);
  const expected = plainTable(result);
  for (const model of [loaded, fromJSON(JSON.stringify(loaded)), await throughFolder(loaded)]) {
    expect(plainTable(model.transform(frame))).toEqual(expected);
    expect(await joined(model.transformStream(batchesOf(frame, 1)))).toEqual(expected);
    const rows = frame.toRows().map((row) => model.transformRow(row));
    expect(plainRows(rows, result.dtypes)).toEqual(expected);
    expect(Object.keys(rows[0]).sort()).toEqual([...result.columns].sort());
  }
  return result;
}

const frame = DataFrame.fromRows(
  [
    { x: 1, s: 'a b', v: [1, 2], y: 1, holed: 1 },
    { x: 0, s: 'c', v: [3, 5], y: 0, holed: null },
    { x: 4, s: 'c', v: [4, 0], y: 0, holed: 2 },
  ],
  'x DOUBLE, s STRING, v VECTOR, y INT, holed INT',
);

test.each(JSON.parse(textOf(filesOf('names-4.3.0', 'answers').get('cases.json'))))(
  "Spark's folder $folder",
  async ({ folder, input, output }) => {
    const model = await readSparkModel(filesOf('names-4.3.0', folder));
    assertSameTable(plainTable(await byEveryPath(model, frameOf(input))), output);
  },
);

describe.each([
  ['an indexer', (n) => [new StringIndexer({ inputCol: n('s'), outputCol: 'out' })]],
  ['an imputer', (n) => [new Imputer({ inputCols: [n('holed')], outputCols: ['out'] })]],
  ['a scaler', (n) => [new StandardScaler({ inputCol: n('v'), outputCol: 'out' })]],
  [
    'a hasher',
    () => [new FeatureHasher({ inputCols: ['x', 's', 'y'], categoricalCols: ['y'], outputCol: 'out' })],
  ],
  ['a formula', () => [new RFormula({ formula: 'y ~ x + s + v + s:x', featuresCol: 'out' })]],
  [
    "a stage's output",
    (n) => [
      new Binarizer({ inputCol: n('x'), outputCol: 'flag' }),
      new VectorAssembler({ inputCols: [n('flag'), n('v')], outputCol: 'out' }),
    ],
  ],
])('%s', (_, stagesFor) => {
  const literal = new Pipeline({ stages: stagesFor((name) => name) }).fit(frame).transform(frame);
  const expectLiteral = (result) => {
    expect(result.columns.length).toBe(literal.columns.length);
    expect(plainTable(result.select('out'))).toEqual(plainTable(literal.select('out')));
  };

  test('finds columns that were in another case in training', async () => {
    const model = await throughFolder(new Pipeline({ stages: stagesFor((name) => name) }).fit(frame));
    expectLiteral(await byEveryPath(model, upper(frame)));
  });

  test('is fitted from a folder with quoted names in another case', async () => {
    const stages = stagesFor((name) => `\`${name[0].toUpperCase()}${name.slice(1)}\``);
    const pipeline = await throughFolder(new Pipeline({ stages }));
    expectLiteral(await byEveryPath(pipeline.fit(upper(frame)), upper(frame)));
    expectLiteral((await pipeline.fitStream(() => [upper(frame)])).transform(frame));
  });
});

test('an exact match wins, and two other spellings are ambiguous', async () => {
  const stage = await throughFolder(new Binarizer({ inputCol: 'age', outputCol: 'out' }));
  const rows = [{ Age: 0, age: 1 }, { Age: 1 }, { AGE: 0 }, { age: 0, AGE: 1 }, { Age: 1 }];
  expect(rows.map((row) => stage.transformRow(row).out)).toEqual([1, 1, 0, 0, 1]);
  const both = { Age: 1, AGE: 0 };
  expectError(() => stage.transformRow(both), 'DUPLICATE_COLUMN', /"age" could be any of "Age", "AGE"/);
  expectError(() => stage.transform(DataFrame.fromRows([both])), 'DUPLICATE_COLUMN');
  expectError(() => stage.transformRow({ ages: 1 }), 'MISSING_COLUMN', /no column "age"/);
});

test('two back quotes stand for one, and a column may have them in its name', async () => {
  const stage = await throughFolder(new Binarizer({ inputCol: '`a``b`', outputCol: 'out' }));
  expect(stage.transformRow({ 'A`b': 1 }).out).toBe(1);
  expect(stage.transformRow({ 'a`b': 1, '`a``b`': 0 }).out).toBe(0);
});

test('an indexer passes over its input only in rows that have no spelling of it', async () => {
  const model = await throughFolder(new StringIndexer({ inputCol: 's', outputCol: 'out' }).fit(frame));
  const rows = [{ t: 'c' }, { S: 'c' }, { u: 'c' }, { t: 'c', S: 'a b' }];
  expect(rows.map((row) => model.transformRow(row).out)).toEqual([undefined, 0, undefined, 1]);
});

test('a stage that is made here stays literal, also in JSON and beside one from a folder', async () => {
  const own = new Binarizer({ inputCol: 'x', outputCol: 'out' });
  const loaded = await throughFolder(new Binarizer({ inputCol: 'x', outputCol: 'other' }));
  for (const stage of [own, fromJSON(own.toJSON()), new cinderml.PipelineModel({ stages: [loaded, own] })])
    expectError(() => stage.transform(upper(frame)), 'MISSING_COLUMN');
});

test('a column that is replaced keeps its place and takes the spelling of the stage', async () => {
  const stages = [
    new Imputer({ inputCol: 'holed', outputCol: 'holed' }),
    new VectorSizeHint({ inputCol: 'v', size: 2 }),
    new SQLTransformer({ statement: 'SELECT *, Holed * 2 AS twice FROM __THIS__' }),
    new Imputer({ inputCol: 'HOLED', outputCol: 'HOLED' }),
    new Imputer({ inputCol: 'Twice', outputCol: 'Twice' }),
    new VectorAssembler({ inputCols: ['Holed', 'twice'], outputCol: 'out' }),
  ];
  for (const [count, columns] of [
    [3, ['X', 'S', 'v', 'Y', 'holed', 'twice']],
    [6, ['X', 'S', 'v', 'Y', 'HOLED', 'Twice', 'out']],
  ]) {
    const pipeline = await throughFolder(new Pipeline({ stages: stages.slice(0, count) }));
    const result = await byEveryPath(pipeline.fit(upper(frame)), upper(frame));
    expect(result.columns).toEqual(columns);
    expect(result.column(columns[5]).toArray()).toEqual([2, 2, 4]);
  }
});

test('an assembler and a formula name slots as they spell them, and an interaction as the table does', async () => {
  const slotsOf = async (stage) => {
    const loaded = await throughFolder(new Pipeline({ stages: [stage] }));
    return slotNames(loaded.fit(upper(frame)).transform(upper(frame)), 'out');
  };
  const outputCol = 'out';
  expect(await slotsOf(new VectorAssembler({ inputCols: ['x', '`v`'], outputCol }))).toEqual([
    'x',
    '`v`_0',
    '`v`_1',
  ]);
  expect(await slotsOf(new Interaction({ inputCols: ['x', 'y'], outputCol }))).toEqual(['X:Y']);
  expect(await slotsOf(new RFormula({ formula: 'y ~ x + s', featuresCol: 'out' }))).toEqual(['x', 's_c']);
});

test('a hasher hashes each spelling that it lists', async () => {
  const hasher = await throughFolder(new FeatureHasher({ inputCols: ['y', 'Y'], outputCol: 'out' }));
  expect(Array.from(hasher.transformRow({ y: 1 }).out.indices)).toEqual([54940, 220451]);
});

test("a model's other methods find its column too", async () => {
  const search = await throughFolder(new MinHashLSH({ inputCol: 'v', outputCol: 'out' }).fit(frame));
  expect(search.approxNearestNeighbors(upper(frame), [1, 1], 1).count()).toBe(1);
  const scaler = await throughFolder(new StandardScaler({ inputCol: 'v', outputCol: 'out' }).fit(frame));
  expect(scaler.inverseTransform(upper(scaler.transform(frame))).columns).toContain('v');
});

test.each(['Prediction', '`prediction`'])(
  'featuresOnly leaves out a stage that reads %s',
  async (inputCol) => {
    const files = savedPipeline([
      savedStage('feature.Tokenizer', { inputCol: 's', outputCol: 'words' }),
      savedStage('classification.OtherModel', { predictionCol: 'prediction' }),
      savedStage('feature.IndexToString', { inputCol, outputCol: 'name' }),
    ]);
    expect(classesOf(await readSparkModel(files, { featuresOnly: true }))).toEqual(['Tokenizer']);
  },
);
