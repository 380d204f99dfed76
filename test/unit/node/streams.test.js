import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { DataFrame, readCsv, readLibsvm } from 'cinderml';
import { readParquet, readParquetStream, writeArrow, writeParquet } from 'cinderml/io';
import { readTable, readTableStream, writeTable, writeTableStream } from 'cinderml/node';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { chunked, collect, joined } from '../../support/batches.js';
import { plainTable } from '../../support/library.js';
import { expectRejection } from '../../support/rejection.js';

let folder;
beforeEach(() => void (folder = fs.mkdtempSync(join(tmpdir(), 'cinderml-'))));
afterEach(() => fs.rmSync(folder, { recursive: true }));

const path = (name) => join(folder, name);
const column = (type, ...cells) =>
  DataFrame.fromRows(
    cells.map((x) => ({ x })),
    { x: type },
  );
const CSV = `n,word\n${Array.from({ length: 40 }, (_, i) => `${i},w${i}\n`).join('')}`;
const LIBSVM = '1 1:0.5\n0 2:-1\n1 5:2\n0 1:3\n';

function save(files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(path(name)), { recursive: true });
    fs.writeFileSync(path(name), content);
  }
}

describe('readTableStream', () => {
  test.each([
    ['a.csv', { 'a.csv': CSV }, true],
    ['a.csv.gz', { 'a.csv.gz': gzipSync(CSV) }, true],
    ['empty.csv', { 'empty.csv': '' }, false],
    ['records', { records: '{"a":1}\n{"a":2}\n{"a":3}\n{"a":4}\n' }, true],
    ['a.txt', { 'a.txt': LIBSVM }, true],
    ['a.log', { 'a.log': 'one line ending\r\n\r\nand another one\rlast' }, true],
    ['a.parquet', { 'a.parquet': writeParquet(readCsv(CSV)) }, false],
    ['a.parquet.gz', { 'a.parquet.gz': gzipSync(writeParquet(readCsv(CSV))) }, false],
    ['a.arrow', { 'a.arrow': writeArrow(readCsv(CSV)) }, false],
    [
      't',
      {
        't/y=1/a.csv': 'n,word\n',
        't/y=1/b.csv': '',
        't/y=2/a.csv': CSV,
        't/y=2.5/a.csv.gz': gzipSync('n,word\nx,NA'),
      },
      true,
    ],
    ['t', { 't/a.json': '', 't/b.json': '{"a":1}', 't/c.json': '{"b":{"c":true}}', 't/_SUCCESS': '' }, true],
    ['t', { 't/a.svm': '', 't/b.svm': '1 1:1\n1 2:1\n', 't/c.svm': '0 9:1' }, true],
    [
      't',
      {
        't/k=a/0.parquet': writeParquet(column('int', 1)),
        't/k=b/0.parquet': writeParquet(column('int', 2)),
      },
      true,
    ],
  ])('gives what readTable does for %s (%#)', async (name, files, isSplit) => {
    save(files);
    const batches = await collect(readTableStream(path(name), { batchBytes: 16 }));
    expect(await joined(batches)).toEqual(plainTable(await readTable(path(name))));
    expect(batches.length > 1).toBe(isSplit);
    if (name === 'a.txt')
      expect(batches.map((batch) => batch.column('features').get(0).size)).toEqual([5, 5]);
  });

  test('picks columns from files and folder names', async () => {
    save({ 't/k=a/0.parquet': writeParquet(readCsv(CSV)) });
    const [batch] = await collect(readTableStream(path('t'), { columns: ['k', 'n'] }));
    expect(batch.columns).toEqual(['k', 'n']);
  });

  test('names the part and the line of a fault', async () => {
    save({ 't/a.csv': CSV, 't/b.csv': 'n,word\n1,a\n2\n', 'u/a.csv': CSV, 'u/b.csv': 'n,term\n1,a\n' });
    await expectRejection(collect(readTableStream(path('t'))), 'MALFORMED_INPUT', /b\.csv, line 3:/);
    await expectRejection(
      collect(readTableStream(path('u'))),
      'MALFORMED_INPUT',
      /b\.csv, line 1: Its header/,
    );
    await expectRejection(collect(readTableStream(path('none.csv'))), 'FILE_ERROR', /none\.csv: There is no/);
    save({ 'cut.csv.gz': gzipSync(CSV).subarray(0, 60) });
    await expectRejection(
      collect(readTableStream(path('cut.csv.gz'))),
      'MALFORMED_INPUT',
      /gzip data is cut off/,
    );
  });

  test.each([
    ['a.csv', `${CSV}many,x\n`],
    ['a.jsonl', `${'{"a":1}\n'.repeat(20)}{"a":"x","b":2}`],
  ])('scanFirst settles a late change in %s', async (name, content) => {
    save({ [name]: content });
    await expectRejection(
      collect(readTableStream(path(name), { batchBytes: 16 })),
      'WRONG_TYPE',
      /scanFirst: true/,
    );
    const batches = readTableStream(path(name), { batchBytes: 16, scanFirst: true });
    expect(await joined(batches)).toEqual(plainTable(await readTable(path(name))));
  });

  test.each([
    ['CSV', Buffer.from(CSV)],
    ['gzip', gzipSync(CSV)],
    ['Parquet', writeParquet(readCsv(CSV))],
  ])('knows %s in a stream', async (_, bytes) => {
    expect(await joined(readTableStream(Readable.from(chunked(bytes, 7))))).toEqual(plainTable(readCsv(CSV)));
  });

  test('refuses JSON of nothing but malformed lines, even after a blank part', async () => {
    save({ 't/a.json': '\n'.repeat(20_000), 't/b.json': 'not json\n'.repeat(2000) });
    const batches = readTableStream(path('t'), { mode: 'DROPMALFORMED', batchBytes: 32 });
    await expectRejection(collect(batches), 'MALFORMED_INPUT', /b\.json, line 1:/);
  });

  test('closes a stream that has gone silent, when the loop is left', async () => {
    const stream = new PassThrough();
    stream.write(
      gzipSync(`a,b\n${Array.from({ length: 60_000 }, (_, i) => `${i},${(i * i) % 9973}\n`).join('')}`),
    );
    const batches = readTableStream(stream, { batchBytes: 1000 });
    await batches.next();
    await batches.return();
    expect(stream.destroyed).toBe(true);
  });

  test('reports progress up to the size of all parts', async () => {
    save({ 't/a.csv': CSV, 't/b.csv': CSV });
    const reports = [];
    await collect(readTableStream(path('t'), { onProgress: (report) => reports.push(report) }));
    const totalBytes = 2 * CSV.length;
    expect(reports).toEqual([1, 2, 2].map((parts) => ({ bytesRead: parts * CSV.length, totalBytes })));
  });
});

describe('writeTableStream', () => {
  const halves = (frame) => [frame.limit(0), frame.filter((_, i) => i < 2), frame.filter((_, i) => i >= 2)];

  test.each(['a.csv', 'a.tsv', 'a.jsonl', 'a.parquet', 'a.arrow', 'a.svm'])(
    'writes %s as writeTable does',
    async (name) => {
      const frame = name === 'a.svm' ? readLibsvm(LIBSVM, { numFeatures: 9 }) : readCsv(CSV);
      await writeTable(frame, path(name));
      await writeTableStream(halves(frame), path(`${name}.gz`));
      expect(gunzipSync(fs.readFileSync(path(`${name}.gz`)))).toEqual(fs.readFileSync(path(name)));
    },
  );

  test.each(['a.parquet', 'a.arrow'])('gives %s the widest types', async (name) => {
    const batches = [
      column('string', null),
      column('int', 1),
      column('bigint', 2 ** 40),
      column('double', 0.5),
      column('int', 7),
    ];
    await writeTableStream(batches, path(name));
    expect(plainTable(await readTable(path(name)))).toEqual(
      plainTable(column('double', null, 1, 2 ** 40, 0.5, 7)),
    );
    expect(fs.readdirSync(folder)).toEqual([name]);
  });

  test('writes to a stream, where Parquet cannot widen', async () => {
    const [csv, parquet] = [new PassThrough(), new PassThrough()];
    await writeTableStream([column('int', 1), column('double', 0.5)], csv);
    expect(await text(csv)).toBe('x\n1\n0.5\n');
    await writeTableStream([column('double', 0.5), column('int', 1)], parquet, { format: 'parquet' });
    expect((await readParquet(await buffer(parquet))).column('x').toArray()).toEqual([0.5, 1]);
    const widening = writeTableStream([column('int', 1), column('double', 0.5)], new PassThrough(), {
      format: 'parquet',
    });
    await expectRejection(widening, 'WRONG_TYPE', /column "x", row 1: .*types: \{ "x": "double" \}/);
  });

  test.each(['a.csv', 'a.parquet'])(
    'leaves %s as it was, and passes on the error of the batches',
    async (name) => {
      save({ [name]: 'old' });
      const failure = Object.assign(new Error('lost'), { code: 'ENOENT' });
      async function* failing() {
        yield* [column('int', 1), column('double', 0.5)];
        throw failure;
      }
      await expect(writeTableStream(failing(), path(name))).rejects.toBe(failure);
      expect([fs.readdirSync(folder), fs.readFileSync(path(name), 'utf8')]).toEqual([[name], 'old']);
    },
  );

  test('refuses batches that do not belong together, and closes them', async () => {
    let isClosed = false;
    function* batches() {
      try {
        yield* [column('int', 1), readCsv(CSV), column('int', 2)];
      } finally {
        isClosed = true;
      }
    }
    await expectRejection(writeTableStream(batches(), path('a.csv')), 'SIZE_MISMATCH', /row 1: .*"x"/);
    expect(isClosed).toBe(true);
    const mixed = [column('int', 1), column('string', 'a')];
    await expectRejection(writeTableStream(mixed, path('a.parquet')), 'WRONG_TYPE', /row 1: It is string/);
    await expectRejection(writeTableStream([], path('a.parquet')), 'EMPTY_INPUT', /no batches/);
    await expectRejection(writeTableStream([{}], path('a.csv')), 'INVALID_ARGUMENT', /Expected a DataFrame/);
    await expectRejection(
      writeTableStream([mixed[0]], path('no/a.parquet')),
      'FILE_ERROR',
      /folder does not exist/,
    );
    expect(fs.readdirSync(folder)).toEqual([]);
  });
});

describe('readParquetStream', () => {
  const bytes = new Uint8Array(
    fs.readFileSync(new URL('../../fixtures/files/pyarrow-groups.parquet', import.meta.url)),
  );

  test.each([
    ['bytes', bytes],
    ['a Blob', new Blob([bytes])],
    ['ranges', { byteLength: bytes.length, slice: async (start, end) => bytes.subarray(start, end) }],
  ])('reads %s a row group at a time', async (_, source) => {
    const batches = await collect(readParquetStream(source));
    expect(batches.length).toBeGreaterThan(1);
    expect(await joined(batches)).toEqual(plainTable(await readParquet(bytes)));
  });

  test('fetches only the columns that are asked for', async () => {
    const long = Float64Array.from({ length: 20_000 }, (_, i) => Math.sin(i));
    const file = writeParquet(DataFrame.fromColumns({ long, short: new Int32Array(long.length) }));
    let fetched = 0;
    const slice = (start, end) => ((fetched += end - start), file.slice(start, end));
    const [batch] = await collect(
      readParquetStream({ byteLength: file.length, slice }, { columns: ['short'] }),
    );
    expect([batch.columns, batch.count()]).toEqual([['short'], long.length]);
    expect(fetched).toBeLessThan(file.length / 4);
  });

  test("tells a source's failure from damage", async () => {
    const failure = new Error('offline');
    await expect(
      collect(readParquetStream({ byteLength: 99, slice: () => Promise.reject(failure) })),
    ).rejects.toBe(failure);
    await expectRejection(collect(readParquetStream(bytes.subarray(0, 99))), 'MALFORMED_INPUT', /cut off/);
    await expectRejection(
      collect(readParquetStream({ byteLength: 99, slice: () => bytes })),
      'INVALID_ARGUMENT',
      /must give 4 bytes/,
    );
    await expectRejection(collect(readParquetStream('a.parquet')), 'INVALID_ARGUMENT', /readTableStream/);
  });
});
