import { readFileSync } from 'node:fs';
import { Binarizer, DataFrame, readCsv, readJsonLines, SQLTransformer } from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import { expect, test } from 'vitest';
import { expectError } from '../../support/library.js';
import { expectRejection } from '../../support/rejection.js';
import { bytesOf, savedStage } from '../../support/spark-folders.js';

const { forms, cutShort } = JSON.parse(
  readFileSync(new URL('../../fixtures/spark-schemas.json', import.meta.url)),
);

/** The columns of `oracles/spark/schemas.py` whose types we have. */
// prettier-ignore
const EXPECTED = Object.entries({
  t: 'int', sm: 'int', Age: 'int', big: 'bigint', f: 'float', 'a.b': 'double', 'unit price': 'decimal(10,2)',
  whole: 'decimal(10,0)', 'back`quote': 'string', flag: 'boolean', day: 'date', ts: 'timestamp', ntz: 'timestamp',
  shorts: 'array<int>', nested: 'array<array<string>>', decs: 'array<double>', coll: 'string', 'a: b': 'int',
  "it's": 'int', größe: 'int', 'age<18, or (not)': 'int', vc: 'string', ch: 'string', v: 'vector',
});

/** A statement keeps every declared column, since a `*` may stand for it. */
const anyStage = () => savedStage('feature.SQLTransformer', { statement: 'SELECT * FROM __THIS__' });
const typesIn = (fields) => fields.map(({ name, type, logicalType }) => [name, logicalType ?? type]);
const typesOf = async (schema, files = anyStage()) =>
  typesIn((await readSparkModel(files, { schema })).inputSchema);

test.each(Object.entries(forms))('%s can be pasted, or saved in the folder', async (_, form) => {
  expect(await typesOf(form)).toEqual(EXPECTED);
  const text = typeof form === 'string' ? `\n  ${form}\n` : JSON.stringify(form);
  expect(await typesOf(text)).toEqual(EXPECTED);
  expect(await typesOf(undefined, anyStage().set('input-schema.json', bytesOf(text)))).toEqual(EXPECTED);
});

test('JSON may be parsed, and a column may be called type or fields', async () => {
  const parsed = JSON.parse(forms['json()']);
  expect(await typesOf(parsed)).toEqual(EXPECTED);
  expect(await typesOf(parsed.fields)).toEqual(EXPECTED);
  expect(await typesOf({ type: 'int', fields: 'long' })).toEqual([
    ['type', 'int'],
    ['fields', 'bigint'],
  ]);
});

test.each(cutShort)('what Spark has cut short is refused: %#', (schema) =>
  expectRejection(typesOf(schema), 'INVALID_ARGUMENT', /cut it short/),
);

test.each([
  ['BYTE', 'int'],
  ['Integer', 'int'],
  ['long', 'bigint'],
  ['real', 'float'],
  ['decimal', 'decimal(10,0)'],
  ['DEC(5)', 'decimal(5,0)'],
  ['numeric(38, 18)', 'decimal(38,18)'],
  ['character(2)', 'string'],
  ['TIMESTAMP_LTZ', 'timestamp'],
  ['ARRAY< ARRAY<Long> >', 'array<array<bigint>>'],
])('%s is %s', (name, type) => {
  for (const schema of [{ x: name }, `x ${name}`, `x: ${name} NOT NULL COMMENT 'a, b', y INT`])
    expect(typesIn(DataFrame.fromRows([], schema).table.fields)[0]).toEqual(['x', type]);
});

test('the readers take DDL', () => {
  const [schema, expected] = ['`the id` SMALLINT, code VARCHAR(3)', [{ 'the id': 1, code: '007' }]];
  expect(readCsv('1,007', { schema, header: false }).toRows()).toEqual(expected);
  expect(readJsonLines(JSON.stringify(expected[0]), { schema }).toRows()).toEqual(expected);
  expect(readCsv('a,b\n1,2', { types: 'b LONG' }).dtypes).toEqual([
    ['a', 'int'],
    ['b', 'bigint'],
  ]);
});

test.each([
  'x',
  'x INT,',
  'x INTEGRAL',
  'x DECIMAL(39,0)',
  'x DECIMAL(2,3)',
  'x ARRAY<INT',
  'x INT y INT',
  '`x INT',
  '',
])('%j is refused', async (schema) => {
  expectError(() => DataFrame.fromRows([], schema), 'INVALID_ARGUMENT');
  await expectRejection(typesOf(schema), 'INVALID_ARGUMENT');
});

test('text that is long, deep or never closed is refused', async () => {
  const runs = ['array<', 'ArrayType(', '(', '[', '`', "'", '\\', ' ', ',', 'a.', ': ', '|-- ', ', a'];
  for (const start of ['', 'x ', 'struct<', 'StructType([StructField(', "[('", 'root\n |-- '])
    for (const run of runs)
      await expectRejection(typesOf(`${start}?${run.repeat(100_000)}?`), 'INVALID_ARGUMENT');
  let type = 'integer';
  for (let i = 0; i < 100_000; i++) type = { type: 'array', elementType: type };
  await expectRejection(typesOf({ type: 'struct', fields: [{ name: 'x', type }] }), 'INVALID_ARGUMENT');
});

test('a type that we lack is refused only if the model reads its column', async () => {
  const read = async (stage) => readSparkModel(await writeSparkModel(stage), { schema: forms['toDDL()'] });
  const sql = (item) => new SQLTransformer({ statement: `SELECT *, ${item} AS out FROM __THIS__` });
  expect((await read(sql('age DIV 2'))).transformRow({ AGE: 5, m: new Map() }).out).toBe(2);
  await expectRejection(read(sql('size(M)')), 'UNSUPPORTED', /column "M".*MAP<STRING, INT>/);
  await expectRejection(read(new Binarizer({ inputCol: 'bin' })), 'UNSUPPORTED', /column "bin"/);
});
