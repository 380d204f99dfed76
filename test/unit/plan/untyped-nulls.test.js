// A null whose type nothing gives takes whichever type each stage needs.
import { DataFrame, FeatureHasher, Imputer, PipelineModel, readCsv, SQLTransformer } from 'cinderml';
import { StringIndexerModel, Tokenizer, VectorAssembler } from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { expect, test } from 'vitest';
import { collect } from '../../support/batches.js';
import { expectError } from '../../support/library.js';
import { asSparkSaves } from '../../support/spark-folders.js';

const sql = (statement) => new SQLTransformer({ statement });
const untyped = async (stages) =>
  readSparkModel(asSparkSaves(await writeSparkModel(new PipelineModel({ stages }))), { onWarning() {} });

const indexer = StringIndexerModel.fromLabels(['1', '2'], {
  inputCol: 'x',
  outputCol: 'i',
  handleInvalid: 'keep',
});
const imputer = new Imputer({ inputCol: 'x', outputCol: 'filled' }).fit(
  DataFrame.fromRows([{ x: 1 }, { x: 2 }]),
);
const readers = {
  indexer,
  imputer,
  hasher: new FeatureHasher({ inputCols: ['x'], outputCol: 'h' }),
  assembler: new VectorAssembler({ inputCols: ['x'], outputCol: 'v', handleInvalid: 'keep' }),
  sql: sql('SELECT *, greatest(x, 0.5) AS most FROM __THIS__'),
};
const pairs = Object.keys(readers).flatMap((a) =>
  Object.keys(readers).flatMap((b) => (a === b ? [] : [[a, b]])),
);

test.each(pairs)('%s and then %s give what a column of doubles gives', async (...names) => {
  const model = await untyped(names.map((name) => readers[name]));
  const rows = [null, 2, null, 1].map((x, id) => ({ id, x }));
  const expected = model.transform(DataFrame.fromRows(rows, { id: 'int', x: 'double' })).toRows();
  expect(rows.map((row) => model.transformRow(row))).toEqual(expected);
  for (const frame of [DataFrame.fromRows(rows.slice(0, 1)), readCsv('id,x\n0,\n')]) {
    expect(model.transform(frame).toRows()).toEqual([expected[0]]);
    expect(model.transform(frame).dtypes.slice(0, 2)).toEqual(frame.dtypes);
    expect((await collect(model.transformStream([frame])))[0].toRows()).toEqual([expected[0]]);
  }
});

test('a plan for a null does not serve a value that a stage refuses', async () => {
  const model = await untyped([indexer, imputer]);
  expect(model.transformRow({ x: null })).toEqual({ x: null, i: 2, filled: 1.5 });
  expectError(() => model.transformRow({ x: '1' }), 'WRONG_TYPE', /must be numeric/);
  expectError(() => model.transform(DataFrame.fromRows([{ x: null }], { x: 'string' })), 'WRONG_TYPE');
});

test.each(['*', 'x AS y, x'])('a null that SELECT %s drops may be for a stage of text', async (items) => {
  const tokenizer = new Tokenizer({ inputCol: items === '*' ? 'x' : 'y', outputCol: 'words' });
  const model = await untyped([sql(`SELECT ${items} FROM __THIS__ WHERE x IS NOT NULL`), tokenizer]);
  expect([null, 'a b', null].map((x) => model.transformRow({ x })?.words)).toEqual([
    undefined,
    ['a', 'b'],
    undefined,
  ]);
  expect(model.transform(DataFrame.fromRows([{ x: null }])).count()).toBe(0);
});
