import { DataFrame, readJsonLines, Vectors, writeJsonLines } from 'cinderml';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { everyType } from '../../../support/every-type.js';
import { expectError, plainTable } from '../../../support/library.js';

const tableIn = (text, options) => plainTable(readJsonLines(text, options));

describe('readJsonLines', () => {
  test('reads an indented array, and records that follow each other, with no option', () => {
    const rows = [
      { a: 1, b: 'x' },
      { a: 2, b: null },
    ];
    const [first, second] = rows.map((row) => JSON.stringify(row, null, 2));
    for (const text of [
      JSON.stringify(rows, null, 2),
      first + second,
      `${first},\n${second},`,
      `\ufeff${first}\n\ufeff${second}`,
    ]) {
      expect(readJsonLines(text).toRows()).toEqual(rows);
    }
  });

  test('passes over comment lines and trailing commas', () => {
    const text = '// exported\r\n{"a":[1,],}\n# more\n[\n  // one\n  {"a":[2]},\n]\n// end';
    expect(tableIn(text).rows).toEqual([[[1]], [[2]]]);
  });

  test('makes a column of each member of a nested object', () => {
    expect(
      tableIn('{"user":{"age":3,"home":{"city":"Oslo"}},"tags":[{"k": 1}],"none":{}}\n{"user":null}'),
    ).toEqual({
      schema: [
        ['none', 'string'],
        ['tags', 'array<string>'],
        ['user.age', 'bigint'],
        ['user.home.city', 'string'],
      ],
      rows: [
        ['{}', ['{"k": 1}'], 3, 'Oslo'],
        [null, null, null, null],
      ],
    });
    expectError(() => readJsonLines('{"a.b":1,"a":{"b":2}}'), 'DUPLICATE_COLUMN', /"a.b"/);
  });

  test('keeps an object whose names are data as text, and refuses records that are such', () => {
    const lines = (count, lineOf) => Array.from({ length: count }, (_, i) => lineOf(i)).join('\n');
    expect(readJsonLines(lines(1001, (i) => `{"m":{"k${i}":1}}`)).dtypes).toEqual([['m', 'string']]);
    expectError(() => readJsonLines(lines(20_000, (i) => `{"k${i}":1}`)), 'TOO_LARGE', /Pass a schema/);
  });

  test('keeps the digits of an integer beyond 64 bits', () => {
    expect(tableIn('{"id":18446744073709551615}\n{"id":1}').rows).toEqual([['18446744073709551615'], ['1']]);
  });

  test("reads Spark's vectors and those of JSON.stringify", () => {
    const vectors = [Vectors.dense([1, 2, 3]), Vectors.sparse(3, [2], [0.5])];
    const spark =
      '{"v":{"type":1,"values":[1.0,2.0,3.0]}}\n{"v":{"type":0,"size":3,"indices":[2],"values":[0.5]}}';
    for (const text of [spark, JSON.stringify(vectors.map((v) => ({ v })))]) {
      expect(
        readJsonLines(text)
          .toRows()
          .map(({ v }) => v.toArray()),
      ).toEqual([
        [1, 2, 3],
        [0, 0, 0.5],
      ]);
    }
  });

  test.each([
    '{"type":"box","values":[1]}',
    '{"type":7,"values":[1]}',
    '{"size":10,"values":[1]}',
    '{"size":1,"values":[null]}',
    '{"size":2,"indices":[2],"values":[1]}',
    '{"size":3,"indices":[1,0],"values":[1,2]}',
    '{"size":3,"indices":[1],"values":[1,2]}',
  ])('does not take %s for a vector', (value) => {
    expect(readJsonLines(`{"v":${value}}`).columns).toContain('v.values');
    expectError(
      () => readJsonLines(`{"v":${value}}`, { schema: { v: 'vector' } }),
      'WRONG_TYPE',
      /column "v"/,
    );
  });

  test('follows a schema', () => {
    const schema = [
      ['z', 'int'],
      ['u.day', 'date'],
      ['u', 'string'],
      ['v', 'vector'],
      ['absent', 'float'],
    ];
    expect(tableIn('{"skipped":1,"u":{"day":"2020-01-02"},"v":[1,2],"z":5}', { schema })).toEqual({
      schema,
      rows: [[5, '2020-01-02T00:00:00.000Z', '{"day":"2020-01-02"}', [1, 2], null]],
    });
  });

  test.each([
    ['int', '2147483648'],
    ['bigint', '1.5'],
    ['double', '"1"'],
    ['boolean', '1'],
    ['date', '"2021-02-30"'],
    ['array<int>', '1'],
    ['array<int>', '[true]'],
  ])('names the line of a value that is no %s', (type, value) => {
    const read = () => readJsonLines(`{}\n{"a":${value}}`, { schema: { a: type } });
    expectError(read, 'WRONG_TYPE', /^readJsonLines, column "a", line 2: The JSON /);
  });

  test.each([
    ['{"a":1', /a comma or \}/],
    ['{"a":"x', /a closing quote, but found the end of the line/],
    ['{a:1}', /a name in quotes/],
    ['{"a" 1}', /a colon/],
    ['{"a":None}', /a JSON value, but found "None}"/],
    ['{"a":1.}', /a number/],
    ['{"a":"C:\\data"}', /an escape/],
    ['a,b', /a record such as/],
    ['[1]', /a record such as/],
  ])('names the line of malformed record %#', (line, pattern) => {
    const text = `{"a":1}\r\n\r\n${line}\n{"a":2}\n`;
    expectError(() => readJsonLines(text), 'MALFORMED_INPUT', /^readJsonLines, line 3: /);
    expectError(() => readJsonLines(text), 'MALFORMED_INPUT', pattern);
    expect(tableIn(text, { mode: 'DROPMALFORMED' }).rows).toEqual([[1], [2]]);
  });

  test('refuses an array that is cut off, even when it may drop lines', () => {
    expectError(() => readJsonLines('[\n{\n"a":1\n}'), 'MALFORMED_INPUT', /line 4.*the end of the text/);
    expectError(() => readJsonLines('[\n{\n"a":1\n}', { mode: 'DROPMALFORMED' }), 'MALFORMED_INPUT');
  });

  test('agrees with JSON.parse on any value, and never fails but with a CinderError', () => {
    fc.assert(
      fc.property(fc.json({ stringUnit: 'binary' }), fc.nat(), (json, cut) => {
        const text = `{"a":[${json}]}`;
        expect(tableIn(text, { schema: { a: 'string' } }).rows).toEqual([[`[${json}]`]]);
        expect(readJsonLines(text).count()).toBe(1);
        expectError(() => readJsonLines(text.slice(0, 1 + (cut % (text.length - 1)))), 'MALFORMED_INPUT');
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('writeJsonLines', () => {
  test('writes values as Spark does', () => {
    const row = {
      x: 1,
      nan: NaN,
      f: 0.1,
      d: '2020-01-02',
      t: '2020-01-02T03:04:05.006Z',
      v: Vectors.sparse(2, [1], [1e-5]),
      s: null,
    };
    const frame = DataFrame.fromRows([row], {
      x: 'double',
      nan: 'double',
      f: 'float',
      d: 'date',
      t: 'timestamp',
      v: 'vector',
      s: 'string',
    });
    const members =
      '"x":1.0,"nan":"NaN","f":0.1,"d":"2020-01-02","t":"2020-01-02T03:04:05.006Z",' +
      '"v":{"type":0,"size":2,"indices":[1],"values":[1.0E-5]}';
    expect(writeJsonLines(frame)).toBe(`{${members},"s":null}\n`);
    expect(writeJsonLines(frame, { ignoreNullFields: true })).toBe(`{${members}}\n`);
  });

  test('round-trips every type, given the schema', () => {
    const frame = everyType();
    expect(tableIn(writeJsonLines(frame), { schema: frame.dtypes })).toEqual(plainTable(frame));
  });

  test('round-trips the types that are inferred, with no schema', () => {
    const frame = everyType().select(
      'bigint',
      'boolean',
      'dense',
      'double',
      'nested',
      'ragged',
      'sparse',
      'string',
      'vectors',
      'words',
    );
    expect(tableIn(writeJsonLines(frame))).toEqual(plainTable(frame));
  });

  test('round-trips a table of many pieces', () => {
    const words = Array.from({ length: 10_000 }, (_, i) => (i % 7 ? `wörd\t${i}` : null));
    const once = readJsonLines(writeJsonLines(DataFrame.fromColumns({ words })));
    expect(readJsonLines(writeJsonLines(once)).column('words').toArray()).toEqual(words);
  });
});
