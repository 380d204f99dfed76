import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as arrow from '@uwdata/flechette';
import {
  DataFrame,
  readCsv,
  readCsvStream,
  readJsonLines,
  readJsonLinesStream,
  readLibsvm,
  readText,
  setLimits,
  writeCsv,
  writeJsonLines,
} from 'cinderml';
import { readArrow, readParquet, readParquetStream, writeArrow, writeParquet } from 'cinderml/io';
import { readTable, readTableStream } from 'cinderml/node';
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { collect } from '../support/batches.js';
import { plainTable } from '../support/library.js';
import { expectRejection } from '../support/rejection.js';

const usual = setLimits({});
afterEach(() => void setLimits(usual));
const folder = mkdtempSync(join(tmpdir(), 'cinderml-limits-'));
afterAll(() => rmSync(folder, { recursive: true }));

const fixture = (name) => readFileSync(new URL(`../fixtures/files/${name}`, import.meta.url));
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function saved(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

const TABLE = DataFrame.fromRows([{ a: 'ééé"x', b: 'y', c: 'z' }]);
const [CSV, JSON_LINES, PARQUET, ARROW] = [writeCsv, writeJsonLines, writeParquet, writeArrow].map((write) =>
  write(TABLE),
);
const NESTED = DataFrame.fromRows([{ a: [[1]] }], { a: 'array<array<int>>' });
const [NESTED_PARQUET, NESTED_ARROW] = [writeParquet(NESTED), writeArrow(NESTED)];
const RAGGED = 'a,b,c\n1\n2,3\n';
const GZIP = gzipSync(`a\n${'1\n'.repeat(499)}`);

describe('a reader takes input at a limit, and refuses it one past', () => {
  test.each([
    ['columns', 3, 'CSV', () => readCsv(CSV)],
    ['columns', 3, 'a CSV stream', () => collect(readCsvStream(CSV))],
    ['columns', 3, 'JSON', () => readJsonLines(JSON_LINES)],
    ['columns', 3, 'nested JSON', () => readJsonLines('{"a":{"b":1,"c":{"d":2,"e":3}}}')],
    ['columns', 3, 'a JSON stream', () => collect(readJsonLinesStream(JSON_LINES))],
    ['columns', 3, 'Parquet', () => readParquet(PARQUET)],
    ['columns', 3, 'Arrow', () => readArrow(ARROW)],
    ['cellBytes', 8, 'CSV', () => readCsv(CSV)],
    ['cellBytes', 4, 'a CSV header', () => readCsv('a,long\n1,2\n')],
    ['cellBytes', 8, 'a CSV stream', () => collect(readCsvStream(CSV))],
    ['cellBytes', 9, 'JSON, as it is written', () => readJsonLines(JSON_LINES)],
    ['cellBytes', 6, 'LIBSVM', () => readLibsvm('1 1:0.25')],
    ['cellBytes', 3, 'text', () => readText('ab\nabc\n')],
    ['cellBytes', 8, 'Parquet', () => readParquet(PARQUET)],
    ['cellBytes', 8, 'Arrow', () => readArrow(ARROW)],
    ['nesting', 3, 'JSON', () => readJsonLines('{"a":[{"b":1}]}')],
    [
      'nesting',
      3,
      'a JSON stream',
      () => collect(readJsonLinesStream('[{"a":[[1]]},{"a":[[2]]}]', { batchBytes: 20 })),
    ],
    ['nesting', 4, 'Parquet, whose lists have two levels', () => readParquet(NESTED_PARQUET)],
    ['nesting', 2, 'Arrow', () => readArrow(NESTED_ARROW)],
    ['vectorSize', 70, 'dense LIBSVM', () => readLibsvm('1 70:1', { vectorType: 'dense' })],
    ['allocationBytes', 70 * 8, 'dense LIBSVM', () => readLibsvm('1 70:1', { vectorType: 'dense' })],
    ['allocationBytes', 3 * 8, 'ragged CSV', () => readCsv(RAGGED, { header: true, mode: 'PERMISSIVE' })],
    [
      'allocationBytes',
      (20 * 20 - 199) * 8,
      'JSON whose keys all differ',
      () => readJsonLines(times(20, (i) => `{"k${i + 10}":1}`).join('\n')),
    ],
    ['expandedBytes', 1000, 'gzip', () => readTable(saved('a.csv.gz', GZIP))],
    [
      'expandedBytes',
      1000,
      'gzip that a stream gathers',
      () => collect(readTableStream([GZIP], { format: 'text', wholetext: true })),
    ],
    [
      'expandedBytes',
      320,
      'an Arrow page',
      () => readArrow(fixture('pyarrow-zstd.feather'), { columns: ['x'] }),
    ],
    [
      'expandedBytes',
      9,
      'a Parquet page',
      () => readParquet(fixture('pyarrow-gzip.parquet'), { columns: ['x'] }),
    ],
  ])('%s of %i in %s', async (name, amount, _, read) => {
    setLimits({ [name]: amount });
    await read();
    setLimits({ [name]: amount - 1 });
    await expectRejection((async () => read())(), 'TOO_LARGE', new RegExp(`setLimits\\(\\{ ${name} \\}\\)`));
  });
});

describe('a short file that stands for a great deal', () => {
  const ROWS = 20_000;
  const arrowOf = (values, type) =>
    arrow.tableToIPC(arrow.tableFromColumns({ a: arrow.columnFromArray(values, type) }), { format: 'file' });
  const repeated = (value) => new Array(ROWS).fill(value);
  const nulls = () => writeParquet(DataFrame.fromRows(repeated({}), { a: 'int' }));

  test.each([
    ['nulls in Parquet', nulls, readParquet],
    [
      'nulls in a Parquet stream',
      nulls,
      (bytes) => collect(readParquetStream(bytes)).then(([batch]) => batch),
    ],
    ['nulls in Arrow', () => arrowOf(repeated(null), arrow.nullType()), readArrow],
    [
      'a run in Arrow',
      () => arrowOf(repeated(1), arrow.runEndEncoded(arrow.int32(), arrow.float64())),
      readArrow,
    ],
  ])('is read only within the limit: %s', async (_, make, read) => {
    const bytes = make();
    expect(bytes.length).toBeLessThan(1000);
    expect((await read(bytes)).count()).toBe(ROWS);
    setLimits({ allocationBytes: ROWS });
    await expectRejection((async () => read(bytes))(), 'TOO_LARGE', /allocationBytes/);
  });

  test('is refused where a dictionary repeats long text', async () => {
    const bytes = arrowOf(new Array(1000).fill('x'.repeat(1000)), arrow.dictionary(arrow.utf8()));
    setLimits({ allocationBytes: 1e6 });
    expect(readArrow(bytes).count()).toBe(1000);
    setLimits({ allocationBytes: 1e6 - 1 });
    expect(() => readArrow(bytes)).toThrow(/column "a": Its text has 1000000 characters/);
  });

  test('is refused where brackets open without end', () => {
    expect(() => readJsonLines(`{}\n{"a":${'['.repeat(100_000)}`)).toThrow(
      /line 2: .*101 or more levels of nesting/,
    );
  });

  test('keeps a huge LIBSVM index sparse', () => {
    expect(readLibsvm('1 2147483647:3').column('features').get(0).size).toBe(2 ** 31 - 1);
  });

  test('stores no gap for each null beside one long vector', () => {
    const text = `{"v":[${times(3000, (i) => i)}]}\n${'{}\n'.repeat(3000)}`;
    const column = readJsonLines(text, { schema: { v: 'vector' } }).column('v');
    expect([column.get(0).indices, column.get(0).toArray(), column.get(1)]).toEqual([
      undefined,
      times(3000, (i) => i),
      null,
    ]);
    expect(column.matrix.values.length).toBe(3000);
  });

  test('lets a schema pick from more JSON keys than a table may have', () => {
    const members = times(1500, (i) => `"k${i}":${i}`).join();
    setLimits({ columns: 2 });
    const table = readJsonLines(`{${members},"m":{${members}}}`, {
      schema: { k1400: 'int', 'm.k1499': 'int' },
    });
    expect(table.toRows()).toEqual([{ k1400: 1400, 'm.k1499': 1499 }]);
  });
});

test.each([
  ['CSV', writeCsv, readCsv],
  ['JSON', writeJsonLines, readJsonLines],
  ['Parquet', writeParquet, readParquet],
  ['Arrow', writeArrow, readArrow],
])('__proto__ and constructor are ordinary names in %s', async (_, write, read) => {
  const table = DataFrame.fromRows([JSON.parse('{"__proto__":1.5,"constructor":2.5,"toString":3.5}')]);
  expect(plainTable(await read(write(table)))).toEqual({
    schema: ['__proto__', 'constructor', 'toString'].map((name) => [name, 'double']),
    rows: [[1.5, 2.5, 3.5]],
  });
});

test.each([
  ['pyarrow-encodings.parquet', readParquet],
  ['pyarrow-dictionaries.parquet', readParquet],
  ['pyarrow-views.arrows', readArrow],
])('%s has the rows that it was made from', async (name, read) => {
  const table = await read(fixture(name));
  expect(table.columns.slice(-2)).toEqual(['__proto__.__proto__', '__proto__.constructor.__proto__']);
  const exact = (whole) => (whole < 2n ** 53n ? Number(whole) : whole);
  expect(plainTable(table).rows).toEqual(
    times(70, (i) => [
      i % 9 ? i * i - 50 : null,
      exact(BigInt(i) ** 9n),
      i / 4,
      i % 7 ? i % 3 === 0 : null,
      i % 11 ? `a longer label ${i >> 3}` : null,
      `w${i % 5}`,
      i % 13 ? times(i % 4, (item) => item) : null,
      i,
      'x',
    ]),
  );
});
