import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { DataFrame, readLibsvm, writeCsv } from 'cinderml';
import { writeArrow, writeParquet } from 'cinderml/io';
import { readTable, writeTable } from 'cinderml/node';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { writeAtomically } from '../../../bindings/node/files.js';
import { plainTable } from '../../support/library.js';
import { expectRejection } from '../../support/rejection.js';

let folder;
beforeEach(() => void (folder = fs.mkdtempSync(join(tmpdir(), 'cinderml-'))));
afterEach(() => fs.rmSync(folder, { recursive: true }));

const path = (name) => join(folder, name);
const tableAt = async (name, options) => plainTable(await readTable(path(name), options));
const points = () => readLibsvm('1 1:0.5 3:2\n0 2:-1\n');

function save(files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(path(name)), { recursive: true });
    fs.writeFileSync(path(name), content);
  }
}

describe('a file', () => {
  test.each([
    'a.jsonl',
    'a.ndjson.gz',
    'a.libsvm',
    'a.svm.gz',
    'a.PARQUET',
    'a.arrow',
    'a.arrows',
    'a.feather.gz',
  ])('round-trips as %s', async (name) => {
    await writeTable(points(), pathToFileURL(path(name)));
    expect(plainTable((await readTable(path(name))).select('label', 'features'))).toEqual(
      plainTable(points()),
    );
    expect(fs.readdirSync(folder)).toEqual([name]);
  });

  test.each([0, 70_000])('of %i rows is the text of writeCsv, with tabs for .tsv', async (rows) => {
    const frame = DataFrame.fromColumns({
      a: new Int32Array(rows).map((_, row) => row),
      b: new Float64Array(rows),
    });
    await writeTable(frame, path('a.tsv'));
    expect(fs.readFileSync(path('a.tsv'), 'utf8')).toBe(writeCsv(frame, { sep: '\t' }));
    await expectRejection(writeTable(points(), path('b.csv')), 'UNSUPPORTED', /b\.csv, column "features"/);
    expect(fs.readdirSync(folder)).toEqual(['a.tsv']);
  });

  test('is written as gzip if its name says so, and read as gzip if its content does', async () => {
    await writeTable(points(), path('a.gz'), { format: 'libsvm' });
    expect(gunzipSync(fs.readFileSync(path('a.gz'))).toString()).toBe('1.0 1:0.5 3:2.0\n0.0 2:-1.0\n');
    save({ 'b.csv': gzipSync('x;y\n1;2\n') });
    expect((await readTable(path('b.csv'))).toRows()).toEqual([{ x: 1, y: 2 }]);
  });

  test('with no telling name is known by its content, or by the option', async () => {
    save({
      parquet: writeParquet(points()),
      arrow: writeArrow(points()),
      a9a: '+1 3:1 11:1 \n',
      'data.txt': '0 1:2\n',
      records: '{"a":1}',
      'notes.txt': '1 day\n',
      other: 'a,b\n1,2',
    });
    for (const name of ['parquet', 'arrow', 'a9a', 'data.txt'])
      expect((await readTable(path(name))).columns).toEqual(['label', 'features']);
    expect((await tableAt('records')).rows).toEqual([[1]]);
    expect((await tableAt('notes.txt')).rows).toEqual([['1 day']]);
    await expectRejection(readTable(path('other')), 'INVALID_ARGUMENT', /other: .*Pass format/);
    expect((await tableAt('other', { format: 'csv', inferSchema: false })).rows).toEqual([['1', '2']]);
  });

  test.each(['gzip', 'brotli'])("is decompressed with the runtime's %s", async (codec) => {
    const frame = await readTable(new URL(`../../fixtures/files/pyarrow-${codec}.parquet`, import.meta.url), {
      columns: ['x'],
    });
    expect(frame.column('x').toArray()).toEqual(Array(40).fill(1.5));
  });

  test('is named in errors', async () => {
    save({ 'bad.jsonl': '{}\n{', 'cut.csv.gz': gzipSync('a,b\n1,2\n').subarray(0, 15), 'a.csv.bz2': '' });
    await expectRejection(readTable(path('bad.jsonl')), 'MALFORMED_INPUT', /bad\.jsonl, line 2: /);
    await expectRejection(
      readTable(path('bad.jsonl'), { sep: ',' }),
      'INVALID_ARGUMENT',
      /bad\.jsonl: There is no option/,
    );
    await expectRejection(readTable(path('cut.csv.gz')), 'MALFORMED_INPUT', /cut\.csv\.gz: .*cut off/);
    await expectRejection(readTable(path('a.csv.bz2')), 'UNSUPPORTED', /Decompress it first/);
    await expectRejection(readTable(path('none.csv')), 'FILE_ERROR', /none\.csv: There is no such file/);
    await expectRejection(
      writeTable(points(), path('none/a.svm')),
      'FILE_ERROR',
      /a\.svm: Its folder does not exist/,
    );
    await expectRejection(writeTable(points(), folder, { format: 'json' }), 'FILE_ERROR', /It is a folder/);
    await expectRejection(writeTable(points(), path('a.xlsx')), 'INVALID_ARGUMENT', /a\.xlsx: .*Pass format/);
    await expectRejection(writeTable(points(), path('a.txt')), 'UNSUPPORTED', /a\.txt: .*only read/);
    await expectRejection(
      writeTable(path('a.svm'), points()),
      'INVALID_ARGUMENT',
      /^writeTable: Expected a DataFrame/,
    );
    await expectRejection(readTable(new URL('file:///a%2Fb.csv')), 'INVALID_ARGUMENT', /local path/);
    await expectRejection(readTable(new Uint8Array(2)), 'INVALID_ARGUMENT', /^readTable: The path/);
  });

  test('keeps its old content if writing fails half way', async () => {
    save({ 'a.jsonl': 'old' });
    function* failing() {
      yield 'new';
      throw new Error('half way');
    }
    await expect(writeAtomically(path('a.jsonl'), failing())).rejects.toThrow('half way');
    expect(fs.readdirSync(folder)).toEqual(['a.jsonl']);
    expect(fs.readFileSync(path('a.jsonl'), 'utf8')).toBe('old');
  });

  test.skipIf(process.platform === 'win32')(
    'keeps its link and its permissions when it is replaced',
    async () => {
      fs.writeFileSync(path('real'), 'old', { mode: 0o600 });
      fs.symlinkSync('real', path('link.svm'));
      await writeTable(points(), path('link.svm'));
      expect(fs.readFileSync(path('real'), 'utf8')).toMatch(/^1.0 1:0.5/);
      expect(fs.statSync(path('real')).mode & 0o777).toBe(0o600);
    },
  );
});

describe('a folder', () => {
  const parquetOf = (columns) => writeParquet(DataFrame.fromColumns(columns));

  test("is read in the order of its parts, without Spark's own files", async () => {
    save({
      'part-10.snappy.parquet': parquetOf({ b: ['z'], a: [3] }),
      'part-9.snappy.parquet': parquetOf({ a: [1, 2], b: ['x', 'y'] }),
      '.part-9.snappy.parquet.crc': 'crc',
      _SUCCESS: '',
    });
    expect((await tableAt('')).rows).toEqual([
      [1, 'x'],
      [2, 'y'],
      [3, 'z'],
    ]);
  });

  test('of text gets one set of types, and one size of vector', async () => {
    save({
      'csv/0.csv': 'id,code\n1,7',
      'csv/1.csv': '',
      'csv/2.csv.gz': gzipSync('\ufeffid,code\r\n2.5,x\r\n'),
      'csv/3.csv': 'id,code\n',
    });
    expect((await tableAt('csv')).rows).toEqual([
      [1, '7'],
      [2.5, 'x'],
    ]);
    save({ 'json/0.json': '{"a":1}', 'json/1.json': '{"a":1.5,"b":true}\n' });
    expect((await tableAt('json')).rows).toEqual([
      [1, null],
      [1.5, true],
    ]);
    save({ 'svm/part-0': '1 1:1\n', 'svm/part-1': '0 3:1\n' });
    expect([...(await readTable(path('svm'))).column('features').toMatrix().values]).toEqual([
      1, 0, 0, 0, 0, 1,
    ]);
  });

  test.each([
    ['parquet', (x) => parquetOf({ x })],
    ['json', (x) => x.map((each) => `{"x":${each}}\n`).join('')],
    ['csv', (x) => `x\n${x.join('\n')}\n`],
  ])('of %s gets a column from each level of column=value', async (format, contentOf) => {
    save({
      [`day=2020-01-02/n=1/key=a%2Fb/0.${format}`]: contentOf([0.5, 1.5]),
      [`day=2020-01-03/n=2/key=__HIVE_DEFAULT_PARTITION__/0.${format}`]: contentOf([2.5]),
    });
    expect(await tableAt('')).toEqual({
      schema: [
        ['x', 'double'],
        ['day', 'date'],
        ['n', 'int'],
        ['key', 'string'],
      ],
      rows: [
        [0.5, '2020-01-02T00:00:00.000Z', 1, 'a/b'],
        [1.5, '2020-01-02T00:00:00.000Z', 1, 'a/b'],
        [2.5, '2020-01-03T00:00:00.000Z', 2, null],
      ],
    });
  });

  test('takes columns that its folders name', async () => {
    save({ 'n=1/k=a/0.parquet': parquetOf({ x: [5], y: [6] }) });
    expect((await tableAt('', { columns: ['k', 'y'] })).rows).toEqual([['a', 6]]);
  });

  test.each([
    [
      { '0.csv': 'a,b\n1,2\n3,4\n5,6\n', '1.csv': 'a,b\n5,6\n7,8,9\n', '2.csv': 'a,b\n1,2\n3,4\n5,6\n7,8\n' },
      'MALFORMED_INPUT',
      /1\.csv, line 3: /,
    ],
    [{ '0.csv': 'a,b\n1,2\n', '1.csv': 'b,a\n5,6\n' }, 'MALFORMED_INPUT', /1\.csv, line 1: Its header/],
    [{ '0.json': '{}\n{}\n', '1.json': '{}\n{"a"' }, 'MALFORMED_INPUT', /1\.json, line 2: /],
    [
      { '0.parquet': parquetOf({ a: [1] }), '1.parquet': parquetOf({ a: ['x'] }) },
      'WRONG_TYPE',
      /1\.parquet: .*"a" of type string/,
    ],
    [{ '0.csv': 'a\n1', 'README.md': '' }, 'FILE_ERROR', /README\.md: .*same format/],
    [{ '0.json': '{}', 'old/0.json': '{}' }, 'FILE_ERROR', /old: .*column=value/],
    [{ 'a=1/0.json': '{}', 'b=1/0.json': '{}' }, 'FILE_ERROR', /b=1.0\.json: .*\["b"\]/],
    [{ '0.parquet': '', '_delta_log/0.json': '' }, 'UNSUPPORTED', /Delta/],
    [{ _SUCCESS: '' }, 'EMPTY_INPUT', /no data files/],
  ])('with fault %# is refused, by the name of the file', (files, code, pattern) => {
    save(files);
    return expectRejection(readTable(folder), code, pattern);
  });
});
