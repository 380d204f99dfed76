// Reading a folder warns of each source column whose type is not known and matters.
import * as cinderml from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { expect, onTestFinished, test, vi } from 'vitest';
import { asSparkSaves, savedStage } from '../../../support/spark-folders.js';

const { Binarizer, Bucketizer, DataFrame, FeatureHasher, HashingTF, Imputer, Pipeline, PipelineModel } =
  cinderml;
const { QuantileDiscretizer, SQLTransformer, StringIndexerModel, Tokenizer, VectorAssembler } = cinderml;

const sql = (items) => new SQLTransformer({ statement: `SELECT *, ${items} FROM __THIS__` });
const column = (type, ...values) =>
  DataFrame.fromRows(
    values.map((x) => ({ x })),
    { x: type },
  );
const indexer = (inputCol, labels) => StringIndexerModel.fromLabels(labels, { inputCol });
const buckets = (inputCol, split) => new Bucketizer({ inputCol, splits: [-Infinity, split, Infinity] });
const hasher = (name) => new FeatureHasher({ inputCols: [name, 'other'], categoricalCols: [name] });
const imputer = (params, ...values) =>
  new Imputer({ inputCol: 'x', outputCol: 'filled', ...params }).fit(column('double', ...values));
const assembler = new VectorAssembler({ inputCols: ['w', 'x'], outputCol: 'v' });

async function warningsOf(files, options) {
  const warnings = [];
  await readSparkModel(files, { ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings.filter(({ code }) => code === 'UNKNOWN_TYPE');
}

async function doubted(stages, schema) {
  const files = asSparkSaves(await writeSparkModel(new PipelineModel({ stages })));
  return (await warningsOf(files, { schema }))
    .map((warning) => warning.column)
    .sort()
    .join(' ');
}

test.each([
  ["concat(a, '_', b)", 'a b'],
  ["a || '-'", 'a'],
  ["concat_ws('-', a + 1, lower(name))", 'a'],
  ['CAST(a AS STRING)', 'a'],
  ["lpad(zip, 5, '0')", 'zip'],
  ['length(zip)', 'zip'],
  ["CASE WHEN age > 18 THEN CAST(coalesce(a, 0) AS STRING) ELSE 'none' END", 'a'],
  ['i * 0.1', 'i'],
  ['string(d / 3)', 'd'],
  ['floor(price * 100)', 'price'],
  ['CAST(a + b AS INT)', 'a b'],
  ['floor(age / 10), round(a * 100), log(a + b), a + b > 18', ''],
  ['(i + j) / 3.0', 'i j'],
  ['x > 0.7', 'x'],
  ['x <= -1e-1', 'x'],
  ['x IN (1, 2.5, 0.3)', 'x'],
  ['x BETWEEN 0 AND 9.99', 'x'],
  ['d * 3 = 0.3', 'd'],
  ['CAST(x AS DOUBLE) = 0.7', 'x'],
  ['nullif(x, -999.9)', 'x'],
  ['i DIV 2', 'i'],
  ['i & 1', 'i'],
  ['date_add(day, n)', 'n'],
  ['concat(IF(flag, i, 0))', 'i'],
  ['a + 1 AS b, concat(b)', 'a'],
  ["concat(a, '_', items[0])", 'a items'],
  ['a + b', ''],
  ['a * b / (c - 2) % 5', ''],
  ['a * 0.5', ''],
  ['a / 3', ''],
  ['age > 18', ''],
  ['a = b', ''],
  ['x < 0.25', ''],
  ['log(x + 1) > 0.7', ''],
  ['round(x, 1), floor(x), abs(x), sqrt(x), greatest(x, 0.7), coalesce(x, 0)', ''],
  ['lower(name)', ''],
  ["name LIKE 'a%', split(trim(title), ' ')", ''],
  ["concat(name, '!'), upper(name)", ''],
  ["concat(town, '!'), town IN ('Rome', 'Oslo')", ''],
  ["CASE i WHEN 1 THEN 'one' ELSE 'more' END", ''],
  ['concat(CAST(a AS INT), CAST(b AS DOUBLE), floor(c))', ''],
  ['year(day), x IS NULL, NOT flag, size(items)', ''],
])('%s: %j', async (items, expected) => expect(await doubted([sql(items)])).toBe(expected));

test.each([
  ["concat(a, '_', b)", 'a b'],
  ["coalesce(i, 'n')", 'i'],
  ["CASE WHEN a > 1 THEN 'many' WHEN a > 0 THEN i END", 'i'],
  ['x > 0.7', 'x'],
  ['i * 0.1', 'i'],
  ['i & 1', 'i'],
  ['a + b, a / b, a * 0.5, age > 18, lower(name), CAST(s AS INT), coalesce(x, 0)', ''],
  ["concat(town, '!'), town = 'Rome'", ''],
  ["town IN ('Rome', 'Oslo'), CASE sex WHEN 'm' THEN 1 ELSE 0 END", ''],
])('with ANSI mode off, %s: %j', async (items, expected) => {
  const files = savedStage('feature.SQLTransformer', { statement: `SELECT ${items} FROM __THIS__` });
  expect((await warningsOf(files)).map((warning) => warning.column).join(' ')).toBe(expected);
});

const float = Math.fround;
const discretizer = (type) =>
  new QuantileDiscretizer({ inputCol: 'x', numBuckets: 2 }).fit(column(type, 0.1, 7.8958, 0.7, 9, 10));
const discretizerAt = (value) =>
  new QuantileDiscretizer({ inputCol: 'x' }).fit(column('double', 0, value, 9));
const categories = (value) =>
  new cinderml.VectorIndexer({ inputCol: 'v' }).fit(DataFrame.fromRows([{ v: [1, value] }], { v: 'vector' }));

test.each([
  ['a mean with a fraction', [imputer({}, 1, 2)], 'x'],
  ['a whole mean', [imputer({}, 1, 3)], ''],
  ['a median', [imputer({ strategy: 'median' }, 1.1, 2.2, 3.3)], ''],
  ['a missingValue that is no float', [imputer({ missingValue: -9.9 }, 1, 3)], 'x'],
  ['a mean after a cast', [sql('CAST(y AS DOUBLE) AS x'), imputer({}, 1, 2)], ''],
  ['a mean of a sum', [sql('y + z AS x'), imputer({}, 1, 2)], 'y z'],
  ['a hashed category', [hasher('x')], 'x'],
  ['a hashed category after an imputer', [imputer({}, 1, 3), hasher('Filled')], 'x'],
  ['a hashed index', [indexer('x', ['1']).setOutputCol('i'), hasher('i')], ''],
  ["a source's terms", [new HashingTF({ inputCol: 'x' })], 'x'],
  ['tokens', [new Tokenizer({ inputCol: 'x', outputCol: 'w' }), new HashingTF({ inputCol: 'w' })], ''],
  ['terms that are words', [new HashingTF({ inputCol: 'x' }), new cinderml.NGram({ inputCol: 'x' })], ''],
  ['a split above its float', [buckets('x', 0.7)], 'x'],
  ['a split below its float', [buckets('x', 0.1)], ''],
  ['a split that is a float', [buckets('x', 2.5)], ''],
  ["a discretizer's split of floats", [discretizer('float')], 'x'],
  ["a discretizer's split of doubles", [discretizerAt(0.7)], ''],
  ['a split after SQL', [sql('coalesce(y, 0) AS x'), buckets('x', 0.7)], 'y'],
  ['a threshold below its float', [new Binarizer({ inputCol: 'x', threshold: 0.1 })], 'x'],
  ['a threshold for a vector', [assembler, new Binarizer({ inputCol: 'v', threshold: 0.1 })], 'w x'],
  ['a category that is a float', [assembler, categories(float(0.7))], 'x'],
  ['a category that is a double', [assembler, categories(0.7)], ''],
  ['a label that is a float', [sql('CAST(y AS DOUBLE) AS x'), indexer('x', [`${float(0.7)}`])], 'y'],
  ['two spellings of a number', [indexer('x', ['a', '1', '1.0'])], 'x'],
  ['labels that match by value', [indexer('x', ['1', '2.5', '01', '-0.0', '0.0'])], ''],
  ['text with digits in its labels', [sql('concat(a, b) AS c'), indexer('c', ['1x'])], 'a b'],
  ['text with none', [sql('concat(a, b) AS c'), indexer('c', ['xy'])], ''],
  ['text that is tokenized', [sql('concat(a) AS c'), new Tokenizer({ inputCol: 'c' })], 'a'],
  ['a column that is indexed as words', [sql('concat(a, b) AS c'), indexer('A', ['x'])], 'b'],
  ['a quoted name', [buckets('`a.b`', 0.7)], 'a.b'],
  ['a nested pipeline', [new PipelineModel({ stages: [sql('y AS x')] }), hasher('x')], 'y'],
  [
    'a stage that needs data',
    [new cinderml.IndexToString({ inputCol: 'i', outputCol: 's' }), sql('concat(s)')],
    '',
  ],
  [
    'a select list',
    [new SQLTransformer({ statement: 'SELECT *, a AS b FROM __THIS__ WHERE c > 0.7' }), hasher('d')],
    'c d',
  ],
])('%s', async (_, stages, expected) => expect(await doubted(stages)).toBe(expected));

test('schema settles the columns that it has, in any case', async () => {
  const stages = [sql("concat(a, '_', b) AS c"), buckets('x', 0.7)];
  expect(await doubted(stages, { A: 'int', unread: 'int' })).toBe('b x');
  expect(await doubted(stages, 'a INT, B INT, x FLOAT')).toBe('');
});

test('a folder that holds its types, or is yet to be fitted, gives no warning', async () => {
  const pipeline = new Pipeline({ stages: [sql('concat(x) AS c'), new Imputer({ inputCol: 'x' })] });
  for (const stage of [pipeline, pipeline.fit(column('int', 1, 2))])
    expect(await warningsOf(await writeSparkModel(stage))).toEqual([]);
});

test('the warning names the stage, the column and schema, and goes to the console by default', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  await readSparkModel(savedStage('feature.HashingTF', { inputCol: 'ids' }));
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/^HashingTF: .*"ids".*schema/)]]);
});

test('no pattern is matched while a folder is read', async () => {
  expect(await doubted([sql(`'${'a'.repeat(80)}' RLIKE '(a+)+b', concat(x)`)])).toBe('x');
});

test('a long chain of operators or of aliases is followed to its end', async () => {
  const names = Array.from({ length: 3000 }, (_, i) => `c${i}`);
  expect((await doubted([sql(`concat(${names.join(' + ')})`)])).split(' ')).toHaveLength(names.length);
  const doubling = names.slice(1).map((name, i) => `c${i} - c${i} AS ${name}`);
  expect(await doubted([sql(doubling.join(', ')), hasher(names.at(-1))])).toBe('c0');
});

test.each([
  ['trim(x) AS t', ['1', '2'], 'x'],
  ['upper(trim(x)) AS t', ['1.5', '20'], 'x'],
  ['trim(x) AS t', ['007', '2'], ''],
  ['trim(x) AS t', ['a1', '2'], ''],
  ['x / 3 AS t', ['0.033333', '0.500000'], 'x'],
  ['x / 3 AS t', ['0.5', '10.0'], ''],
])('%s, with the labels %j: %j', async (items, labels, expected) =>
  expect(await doubted([sql(items), indexer('t', labels)])).toBe(expected),
);
