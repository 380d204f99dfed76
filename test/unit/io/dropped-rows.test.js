import { readCsv, readCsvStream, readJsonLines, readJsonLinesStream } from 'cinderml';
import { readTable, readTableStream } from 'cinderml/node';
import { describe, expect, test } from 'vitest';
import { collect, joined } from '../../support/batches.js';
import { workplace } from '../../support/command.js';
import { plainTable } from '../../support/library.js';

const mode = 'DROPMALFORMED';
const CSV = [readCsv, readCsvStream, 'a,b,c\n', '1,2,NA\n'];
const JSON_LINES = [readJsonLines, readJsonLinesStream, '', '{"a":1,"b":2}\n'];
const types = { b: 'int' };

describe('a dropped row has no say', () => {
  test.each([
    ['text in a short row', CSV, 'abc'],
    ['a fraction in a long row', CSV, '2.5,2,x,x'],
    ['a marker of null', CSV, 'NA,2'],
    ['text beside a cell of the wrong type', CSV, 'abc,x,y', { types }],
    ['a fraction beside an overflow', CSV, '2.5,100,y', { types: { b: 'decimal(3,1)' } }],
    ['a line that is cut short', JSON_LINES, '{"a":2.5,"z":'],
    ['a new key beside a value of the wrong type', JSON_LINES, '{"a":"x","b":0.5,"z":1}', { types }],
    ['an overflow', JSON_LINES, '{"a":2.5,"b":100}', { types: { b: 'decimal(3,1)' } }],
    [
      'an item of the wrong type',
      JSON_LINES,
      '[{"a":2.5,"c":[1,"x",{}]}]',
      { types: { c: 'array<bigint>' } },
    ],
    ['a value of the wrong type', JSON_LINES, '{"b":[]}', { schema: types }],
  ])('%s', async (_, [read, readStream, header, line], dropped, own) => {
    const options = { ...own, mode, ...(header && { header: true, sep: ',' }) };
    const expected = plainTable(read(header + line.repeat(100), options));
    for (const before of [0, 1, 90, 100]) {
      const text = `${header}${line.repeat(before)}${dropped}\n${line.repeat(100 - before)}`;
      expect(plainTable(read(text, options))).toEqual(expected);
      expect(await joined(readStream(text, { ...options, batchBytes: 16 }))).toEqual(expected);
    }
  });

  test('in a folder, whose rows keep their partitions', async () => {
    const { path } = workplace({
      't/k=1/a.csv': 'a,b\n1,NA\n2.5,x\n',
      't/k=2/a.csv': 'a,b\n2,2\nabc\n3,3\n4,4\n',
    });
    const whole = plainTable(await readTable(path('t'), { mode, types }));
    expect(whole.schema.map(([, type]) => type)).toEqual(['int', 'int', 'int']);
    expect(whole.rows.join(' ')).toBe('1,,1 2,2,2 3,3,2 4,4,2');
    expect(await joined(readTableStream(path('t'), { mode, types }))).toEqual(whole);
  });
});

describe('with inferSchema a dropped row counts, as in Spark,', () => {
  const options = { mode, inferSchema: true, batchBytes: 16 };
  const start = `a,b\n${'1,2\n'.repeat(100)}`;

  test('in every batch of a file', async () => {
    const { path } = workplace({ 'a.csv': `${start}abc\n3,4\n` });
    const streamed = await joined(readTableStream(path('a.csv'), options));
    expect(streamed.schema[0]).toEqual(['a', 'string']);
    expect(streamed).toEqual(plainTable(await readTable(path('a.csv'), { mode, inferSchema: true })));
  });

  test.each(['', ',2\n', ',2\n'.repeat(30)])('though no value follows it (%#)', async (rest) => {
    const last = (await collect(readCsvStream(`${start}2.5\n${rest}`, options))).at(-1);
    expect([last.count(), last.dtypes[0][1]]).toEqual([0, 'double']);
  });
});
