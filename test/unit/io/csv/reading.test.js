import { DataFrame, readCsv, Vectors, writeCsv } from 'cinderml';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const cellsOf = (frame) => frame.columns.map((name) => frame.column(name).toArray());

function expectFault(work, code, message) {
  expect(work).toThrow(
    expect.objectContaining({ name: 'CinderError', code, message: expect.stringMatching(message) }),
  );
}

describe('errors', () => {
  test.each([
    ['a,b\n1,2\n\n3\n', {}, /line 4: "3" has 1 cell .* has 2.*PERMISSIVE/],
    ['a,b\r\n"x\r\ny",2\r\n3,4,5', {}, /line 4: "3,4,5" has 3 cells/],
    ['a,b\n1,2,3\n4,5,6\n7,8,9', {}, /line 2/],
    ['name,city\nAl,Rome,x\nBo,Oslo,y', {}, /line 2/],
    ['a\tb\tc\td\n1\t2,5\t3\n4\t5,5\t6\n7\t8,5\t9', {}, /line 2/],
    ['Title\na,b\n1,2', { header: true }, /line 2.*skipRows/],
    ['a,b\n1,"x\n2,y\n', {}, /line 2.*not closed/],
    ['a,b\n1,"x\n2,"y"\n', {}, /line 2.*not closed/],
    ['a,"b\n1,2\n', {}, /line 1.*not closed/],
    ['a\n1\n\n2.5', { schema: { a: 'int' } }, /column "a", line 4: "2.5" is not .* int/],
    ['a\n01/02/2024', { schema: { a: 'date' } }, /column "a".*dateFormat/],
    ['a,b\n1,2', { schema: { a: 'int', c: 'int' }, header: true, enforceSchema: false }, /"b".*"c"/],
  ])('%j with %j', (text, options, message) =>
    expectFault(() => readCsv(text, options), 'MALFORMED_INPUT', message),
  );

  test.each([
    ['data/iris.csv', {}, /name of a file/],
    [null, {}, /a string or a Uint8Array/],
    ['a', { headers: true }, /Did you mean "header"/],
    ['a', { sep: '' }, /sep must be/],
    ['a', { sep: '"' }, /must differ/],
    ['a', { quote: '«' }, /one ASCII character/],
    ['a', { timeZone: 'Mars/Olympus' }, /no time zone/],
    ['a', { dateFormat: 'YYYY-MM-DD' }, /has "YYYY"/],
  ])('%j with %j', (input, options, message) =>
    expectFault(() => readCsv(input, options), 'INVALID_ARGUMENT', message),
  );

  test('any text gives a table or a CinderError', () => {
    const pieces = fc.constantFrom(
      ...',,;|\t  \n\n\r""\'\\#.-e01é',
      '123',
      'NA',
      '2024-01-31',
      'true',
      'sep=',
      '9'.repeat(20),
    );
    const options = fc.record(
      {
        header: fc.boolean(),
        multiLine: fc.boolean(),
        skipEmptyRows: fc.boolean(),
        skipRows: fc.nat(3),
        sep: fc.constantFrom(',', ' ', '\\s+', ', ', 'é'),
        quote: fc.constantFrom('', "'"),
        escape: fc.constantFrom('', '\\'),
        comment: fc.constant('#'),
        lineSep: fc.constantFrom('|', '\r'),
        mode: fc.constantFrom('PERMISSIVE', 'DROPMALFORMED'),
        schema: fc
          .array(fc.constantFrom('int', 'bigint', 'float', 'date', 'boolean'), { maxLength: 2 })
          .map((types) => types.map((type, i) => [`c${i}`, type])),
      },
      { requiredKeys: [] },
    );
    const holds = (parts, given) => {
      try {
        const frame = readCsv(parts.join(''), given);
        return cellsOf(frame).every((cells) => cells.length === frame.count());
      } catch (error) {
        if (error.name !== 'CinderError') throw error;
      }
    };
    fc.assert(fc.property(fc.array(pieces, { maxLength: 30, size: 'max' }), options, holds), {
      numRuns: 600,
      seed: 1,
    });
  });
});

describe('a schema', () => {
  const schema = { i: 'int', l: 'bigint', f: 'float', b: 'boolean', d: 'date', s: 'string' };
  const text =
    '1,9007199254740993,0.1,true,2021-03-04 05:00:00,007\n1.0,1e3,x,1,2021-13-01,\n3000000000,1,1,false,2021-03-04,z';
  const day = new Date('2021-03-04');
  const permissive = [
    [1, null, null],
    [9007199254740993n, null, 1],
    [Math.fround(0.1), null, 1],
    [true, null, false],
    [day, null, day],
    ['007', null, 'z'],
  ];

  test('makes a cell of another type null, or drops its row', () => {
    expect(cellsOf(readCsv(text, { schema, mode: 'PERMISSIVE' }))).toEqual(permissive);
    expect(cellsOf(readCsv(text, { schema, mode: 'DROPMALFORMED' }))).toEqual(
      permissive.map(([first]) => [first]),
    );
  });

  test('tells a header from data', () => {
    expect(cellsOf(readCsv('A,b\nx,y', { schema: { a: 'string', b: 'string' } }))).toEqual([['x'], ['y']]);
    expect(cellsOf(readCsv('p,q\nx,1', { schema: { a: 'string', b: 'int' } }))).toEqual([['x'], [1]]);
    expect(cellsOf(readCsv('x,1\n2,3', { schema: { a: 'string', b: 'int' } }))).toEqual([
      ['x', '2'],
      [1, 3],
    ]);
  });
});

test('empty rows and columns can be kept', () => {
  const frame = readCsv('a,b,\n1,2,\n,,\n', { skipEmptyRows: false, skipEmptyColumns: false });
  expect(cellsOf(frame)).toEqual([
    [1, null],
    [2, null],
    [null, null],
  ]);
});

test('every number is the nearest double', () => {
  const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`), { size: 'medium' });
  const spelt = fc.oneof(
    fc.double({ noNaN: true }).map(String),
    fc
      .tuple(fc.constantFrom('', '-', '+'), digits(12), digits(14))
      .map(([sign, whole, part]) => `${sign}${whole}.${part}`),
    fc.tuple(digits(30), fc.integer({ min: -345, max: 310 })).map((parts) => parts.join('e')),
    // Halfway between two doubles, and just beside that.
    fc
      .tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.constantFrom('.5', '.50000000000000001', '.499'))
      .map((parts) => parts.join('')),
  );
  const texts = fc.sample(spelt, { numRuns: 20_000, seed: 1 });
  expect(
    readCsv(`x\n${texts.join('\n')}`)
      .column('x')
      .toArray(),
  ).toEqual(texts.map(Number));
  const withCommas = texts.map((text) => `k;${text.replace('.', ',')}`).join('\n');
  expect(readCsv(`k;x\n${withCommas}`).column('x').toArray()).toEqual(texts.map(Number));
});

describe('windows', () => {
  test('a record may be cut at any byte', () => {
    const record = '"é""\r\n,",-1.5\r\n';
    for (let shift = 0; shift < record.length + 1; shift++) {
      const [texts, numbers] = cellsOf(readCsv(`${'a'.repeat(shift + 1)},b\r\n${record.repeat(9000)}`));
      expect([texts.length, new Set(texts), new Set(numbers)]).toEqual([
        9000,
        new Set(['é"\r\n,']),
        new Set([-1.5]),
      ]);
    }
  });

  test('a cell or a row may be larger than a window', () => {
    const long = 'é"\n'.repeat(200_000);
    expect(cellsOf(readCsv(`a,b\n1,x\n2,"${long.replaceAll('"', '""')}"\n3,y`))).toEqual([
      [1, 2, 3],
      ['x', long, 'y'],
    ]);
    const numbers = Array.from({ length: 30_000 }, (_, i) => i + 5);
    expect(cellsOf(readCsv(`${numbers}\n${numbers}`))).toEqual(numbers.map((each) => [each, each]));
  });
});

describe('writeCsv', () => {
  test('writes what spreadsheets and Spark read', () => {
    const frame = DataFrame.fromRows([
      { n: -1, s: 'a,"b"', t: new Date(1250), '=x': '=1+1' },
      { n: NaN, s: '', t: null, '=x': ' @x' },
    ]);
    expect(writeCsv(frame)).toBe(
      `n,s,t,"'=x"\n-1.0,"a,""b""",1970-01-01T00:00:01.250Z,"'=1+1"\nNaN,"",,"' @x"\n`,
    );
    const options = {
      header: false,
      sep: '\t',
      lineSep: '\r\n',
      escape: '\\',
      nullValue: 'NA',
      escapeFormulas: false,
    };
    expect(writeCsv(frame, options)).toBe(
      `-1.0\t"a,\\"b\\""\t1970-01-01T00:00:01.250Z\t=1+1\r\nNaN\t""\tNA\t" @x"\r\n`,
    );
  });

  test('keeps microseconds, and rows of nulls', () => {
    const text = 's,t\nx,2021-03-04T05:06:07.123456Z\n,""\n';
    expect(writeCsv(readCsv(text))).toBe(text);
  });

  test('refuses vectors', () => {
    expectFault(() => writeCsv(DataFrame.fromRows([{ v: Vectors.dense([1]) }])), 'UNSUPPORTED', /column "v"/);
  });

  const text = fc
    .array(fc.constantFrom(...'ab1 ,;|\t\r\n"\'\\=-#é😀', 'NA'), { maxLength: 5 })
    .map((parts) => parts.join(''));
  const moment = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  const CELLS = {
    string: text,
    int: fc.integer(),
    bigint: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    double: fc.double(),
    float: fc.float(),
    boolean: fc.boolean(),
    date: moment,
    timestamp: moment,
  };
  const frames = (names, types, cellOf) =>
    fc
      .uniqueArray(fc.tuple(names, fc.constantFrom(...types)), {
        minLength: 1,
        maxLength: 4,
        selector: ([name]) => name.toLowerCase(),
      })
      .chain((schema) => {
        const row = fc.record(Object.fromEntries(schema.map(([name, type]) => [name, cellOf(type)])));
        return fc.array(row, { minLength: 1, maxLength: 5 }).map((rows) => DataFrame.fromRows(rows, schema));
      });
  function expectSame(found, frame) {
    expect([found.dtypes, cellsOf(found)]).toEqual([frame.dtypes, cellsOf(frame)]);
  }

  test('any table reads back the same, given its schema', () => {
    const formats = fc.record({
      sep: fc.constantFrom(',', '\t', '.', '::'),
      escape: fc.constantFrom('"', '\\'),
    });
    const holds = (frame, format) => {
      const options = { ...format, header: true, nullValue: '\\N', escapeFormulas: true };
      expectSame(readCsv(writeCsv(frame, options), { ...options, schema: frame.dtypes }), frame);
    };
    fc.assert(
      fc.property(
        frames(text, Object.keys(CELLS), (type) => fc.option(CELLS[type])),
        formats,
        holds,
      ),
      { numRuns: 300, seed: 1 },
    );
  });

  test('a table reads back the same with no options, unless its text looks like another type', () => {
    const cellOf = (type) => (type === 'string' ? text.map((each) => `${each}x`) : CELLS[type]);
    const tables = frames(
      text.map((each) => `${each}n`),
      ['string', 'int', 'double', 'boolean', 'date', 'timestamp'],
      cellOf,
    );
    const holds = (frame) => expectSame(readCsv(writeCsv(frame, { escapeFormulas: false })), frame);
    fc.assert(fc.property(tables, holds), { numRuns: 300, seed: 1 });
  });
});
