import { PassThrough } from 'node:stream';
import {
  DataFrame,
  fromJSON,
  Imputer,
  Pipeline,
  readCsv,
  readCsvStream,
  readJsonLines,
  readJsonLinesStream,
  StringIndexer,
  writeCsv,
  writeJsonLines,
} from 'cinderml';
import { readArrow, readParquet, readParquetStream, writeArrow, writeParquet } from 'cinderml/io';
import { readTable, readTableStream, writeTableStream } from 'cinderml/node';
import { describe, expect, test } from 'vitest';
import { collect } from '../../support/batches.js';
import { workplace } from '../../support/command.js';
import { expectError } from '../../support/library.js';
import { seeded } from '../../support/random.js';
import { expectRejection } from '../../support/rejection.js';

const cellsOf = (frame) => frame.column('d').toArray();
const csvOf = (texts) => `i,d\n${texts.map((text, i) => `${i},${text}\n`).join('')}`;
const jsonOf = (texts) => texts.map((text, i) => `{"i":${i},"d":${text}}\n`).join('');

describe.each([
  ['CSV', csvOf, readCsv, readCsvStream, { header: true, decimal: '.' }, 'MALFORMED_INPUT'],
  ['JSON', jsonOf, readJsonLines, readJsonLinesStream, {}, 'WRONG_TYPE'],
])('a decimal that is declared for %s', (_, textOf, read, readStream, own, code) => {
  const options = { ...own, types: { d: 'decimal(4,2)' } };

  test('is rounded as Spark 4.3 rounds it', async () => {
    const answers = [
      ['1.005', 1.01],
      ['1.004999999999999999999', 1],
      ['-1.005', -1.01],
      ['2.675', 2.68],
      ['-0', 0],
      ['-0.001', 0],
      ['99.994', 99.99],
      ['1e1', 10],
      ['1.5E-2', 0.02],
      ['1e-400', 0],
      ['"1.5"', 1.5],
      ['""', null],
    ];
    const text = textOf(answers.map(([written]) => written));
    const batches = await collect(readStream(text, { ...options, batchBytes: 8 }));
    for (const frames of [[read(text, options)], batches]) {
      expect(frames.flatMap(cellsOf)).toEqual(answers.map(([, cell]) => cell));
      for (const { table } of frames)
        expect(table.field('d')).toEqual({ name: 'd', type: 'double', logicalType: 'decimal(4,2)' });
    }
  });

  test.each(['99.995', '-100', '1e400', 'NaN', 'true'])('does not hold %s', (written) => {
    const text = textOf(['1', written, '2']);
    expectError(() => read(text, options), code, /"d", line [23]: .*decimal\(4,2\)/);
    expect(cellsOf(read(text, { ...options, mode: 'DROPMALFORMED' }))).toEqual([1, 2]);
  });

  test('is the double nearest to its rounded digits', () => {
    const random = seeded(5);
    const digits = (count) => Array.from({ length: count }, () => random.pick('0044599991')).join('');
    for (const scale of [0, 2, 9, 18, 25]) {
      const parts = Array.from({ length: 300 }, () => [BigInt(digits(random.below(12))), digits(30)]);
      const expected = parts.map(([whole, fraction]) => {
        const unscaled = BigInt(whole + fraction.slice(0, scale)) + BigInt(fraction[scale] >= '5');
        return Number(`${unscaled}e-${scale}`);
      });
      const text = textOf(parts.map((each) => each.join('.')));
      expect(cellsOf(read(text, { ...own, types: { d: `decimal(38,${scale})` } }))).toEqual(expected);
    }
  });
});

test('a decimal in CSV may have either mark, and is null if it overflows under PERMISSIVE', () => {
  const options = { types: { d: 'decimal(6,2)' }, mode: 'PERMISSIVE' };
  const frame = readCsv('i;d\n1;1.000,005\n2;10.000\n3;1,005\n4;1.234\n', options);
  expect(cellsOf(frame)).toEqual([1000.01, null, 1.01, 1234]);
});

const decimals = (type, ...cells) =>
  DataFrame.fromRows(
    cells.map((d) => ({ d })),
    { d: type },
  );
const typeOf = ({ table }) => table.field('d').logicalType ?? table.field('d').type;

/** Numbers in a column whose field calls them decimals, whether or not they fit. */
function calledDecimals(logicalType, ...cells) {
  const type = cells.some((cell) => typeof cell === 'bigint') ? 'bigint' : 'double';
  const { table } = decimals(type, ...cells);
  return new DataFrame(
    new table.constructor([{ name: 'd', type, logicalType }], table.columns, cells.length),
  );
}

describe('a decimal is written', () => {
  test.each([
    ['decimal(10,2)', 1.5, '1.50'],
    ['decimal(10,2)', -0.07, '-0.07'],
    ['decimal(5,0)', 12, '12'],
    ['decimal(20,10)', 0, '0E-10'],
    ['decimal(20,10)', 1e-8, '1.00E-8'],
    ['decimal(38,2)', 1e25, '10000000000000000000000000.00'],
    ['decimal(3,1)', 0.25, '0.25'],
    ['decimal(3,1)', 100, '100.0'],
  ])('as text as Spark writes it, and what does not fit as a double: %s, %d', (type, cell, text) => {
    const frame = calledDecimals(type, cell, null);
    expect(writeCsv(frame)).toBe(`d\n${text}\n""\n`);
    expect(writeJsonLines(frame)).toBe(`{"d":${text}}\n{"d":null}\n`);
  });

  describe.each([
    ['Parquet', (frame) => readParquet(writeParquet(frame))],
    ['Parquet in batches', async (frame) => (await collect(readParquetStream(writeParquet(frame))))[0]],
    ['Arrow', (frame) => readArrow(writeArrow(frame))],
  ])('to %s', (_, roundTrip) => {
    test.each([
      ['decimal(9,2)', [1.5, null, -9999999.99, 0]],
      ['decimal(18,4)', [-0.0001, 12345678901.2345, null]],
      ['decimal(38,18)', [0.1, -1 / 3, 1e19, null]],
      ['decimal(10,0)', [7, -7]],
      ['decimal(10,2)', []],
    ])('as %s', async (type, cells) => {
      const read = await roundTrip(decimals(type, ...cells));
      expect([typeOf(read), cellsOf(read)]).toEqual([type, cells]);
      const again = await roundTrip(read);
      expect([typeOf(again), cellsOf(again)]).toEqual([type, cells]);
    });

    test.each([0.125, 100, NaN])('as doubles if %d is among its cells', async (cell) => {
      const read = await roundTrip(calledDecimals('decimal(4,2)', 1.5, cell));
      expect([typeOf(read), cellsOf(read)]).toEqual(['double', [1.5, cell]]);
    });
  });

  test.each(['a.parquet', 'a.arrow'])('in batches to %s, if all of them fit', async (name) => {
    const { path } = workplace();
    for (const [late, type] of [
      [2.25, 'decimal(4,2)'],
      [0.125, 'double'],
    ]) {
      const batches = [1.5, late, 3].map((cell) => calledDecimals('decimal(4,2)', cell));
      await writeTableStream(batches, path(name));
      const read = await readTable(path(name));
      expect([typeOf(read), cellsOf(read)]).toEqual([type, [1.5, late, 3]]);
    }
  });

  test('as Parquet to a stream only while its cells fit', async () => {
    const batches = [1.5, 0.125].map((cell) => calledDecimals('decimal(4,2)', cell));
    const writing = writeTableStream(batches, new PassThrough().resume(), { format: 'parquet' });
    await expectRejection(writing, 'WRONG_TYPE', /"d", row 1: It widens to double/);
  });
});

test("a folder's decimals have the first part's digits, whole or in batches", async () => {
  const { path } = workplace({
    't/a.parquet': writeParquet(decimals('decimal(4,2)', 1.5)),
    't/b.parquet': writeParquet(decimals('decimal(6,3)', 0.125)),
  });
  for (const frames of [[await readTable(path('t'))], await collect(readTableStream(path('t')))]) {
    expect(new Set(frames.map(typeOf))).toEqual(new Set(['decimal(4,2)']));
    expect(frames.flatMap(cellsOf)).toEqual([1.5, 0.125]);
  }
});

test("a file's decimals with no fraction keep every digit, in a saved model too", async () => {
  const cells = [2n ** 53n + 1n, 2, null];
  const frame = await readParquet(writeParquet(calledDecimals('decimal(20,0)', ...cells)));
  expect([frame.dtypes, typeOf(frame), cellsOf(frame)]).toEqual([[['d', 'bigint']], 'decimal(20,0)', cells]);
  const indexer = new StringIndexer({ inputCol: 'd', outputCol: 'i', handleInvalid: 'keep' });
  const model = fromJSON(JSON.stringify(new Pipeline({ stages: [indexer] }).fit(frame)));
  expect(cells.map((d) => model.transformRow({ d }).i)).toEqual([1, 0, 2]);

  // Spark rounds the mean of decimals, and cuts off that of bigints.
  const small = await readParquet(writeParquet(decimals('decimal(10,0)', 1, 2, 2, null)));
  expect(cellsOf(new Imputer({ inputCol: 'd', outputCol: 'd' }).fit(small).transform(small))).toEqual([
    1, 2, 2, 2,
  ]);
});
