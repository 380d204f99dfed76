import { readCsv, readCsvStream, readJsonLines, readJsonLinesStream } from 'cinderml';
import { writeParquet } from 'cinderml/io';
import { readTable, readTableStream } from 'cinderml/node';
import { expect, test } from 'vitest';
import { collect } from '../../support/batches.js';
import { workplace } from '../../support/command.js';

const inferredIn = ({ table }) => table.fields.filter((field) => field.isInferred).map(({ name }) => name);
const CSV = [readCsv, readCsvStream, `a,b\n${'1,x\n'.repeat(20)}0.5,y\n`];
const JSON_LINES = [readJsonLines, readJsonLinesStream, '{"a":1,"b":{"c":"x"}}\n'.repeat(9)];

test.each([
  ['CSV', CSV, {}, ['a', 'b']],
  ['CSV with inferSchema', CSV, { inferSchema: true }, ['a', 'b']],
  ['CSV that is all text', CSV, { inferSchema: false }, []],
  ['CSV with some types', CSV, { types: { a: 'double' } }, ['b']],
  ['CSV with a schema', CSV, { schema: { a: 'double', b: 'string' } }, []],
  ['JSON', JSON_LINES, {}, ['a', 'b.c']],
  ['JSON with some types', JSON_LINES, { types: { 'b.c': 'string', d: 'int' } }, ['a']],
  ['JSON with a schema', JSON_LINES, { schema: { a: 'int' } }, []],
])('%s marks the types that it guessed', async (_, [read, readStream, text], options, names) => {
  const batches = await collect(readStream([text], { ...options, batchBytes: 30 }));
  expect(batches.length).toBeGreaterThan(1);
  for (const frame of [read(text, options), ...batches]) expect(inferredIn(frame)).toEqual(names);
});

test.each([
  ['csv', 'a,b\n1,2\n', { types: { b: 'int' } }, ['a', 'year']],
  ['parquet', writeParquet(readCsv('a,b\n1,2\n')), {}, ['year']],
])('a folder of %s marks the types that it guessed', async (format, content, options, names) => {
  const { path } = workplace({ [`t/year=1/a.${format}`]: content, [`t/year=2/a.${format}`]: content });
  const batches = await collect(readTableStream(path('t'), options));
  for (const frame of [await readTable(path('t'), options), ...batches])
    expect(inferredIn(frame)).toEqual(names);
});
