import { Readable } from 'node:stream';
import { CinderError, readCsv, readCsvStream, readJsonLines, readJsonLinesStream, setLimits } from 'cinderml';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { chunked, collect, joined } from '../../../support/batches.js';
import { expectError, plainTable } from '../../../support/library.js';
import { expectRejection } from '../../../support/rejection.js';

const CSV = [readCsv, readCsvStream];
const JSON_LINES = [readJsonLines, readJsonLinesStream];
/** Enough rows to outlast the look ahead of 16 small batches. */
const many = (line) => `${line}\n`.repeat(Math.ceil(600 / line.length));
const lineAfter = (text) => text.split('\n').length;

async function expectSame([read, readStream], content, options, batchBytes = 32, chunkSize = 1000) {
  const batches = readStream(chunked(content, chunkSize), { ...options, batchBytes });
  expect(await joined(batches)).toEqual(plainTable(read(content, options)));
}

describe('however it is cut', () => {
  const TEXT = 'n,note\r\n1,"a, ""b""\r\nc"\r\n\r\n2,é😀\r\n,\r\n3,""';
  const RECORDS = '{"a":1,"b":{"c":"é😀"}}\r\n// note {\n{"a":20,"b":{"c":"\\u00e9"}},\n\n{"a":null}';
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  test.each([
    ['a string', CSV, `\ufeff${TEXT}`],
    ['UTF-8', CSV, Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16', CSV, utf16(TEXT)],
    ['Windows-1252', CSV, Buffer.from('a,b\n1,café\n', 'latin1')],
    ['a title and a line for Excel', CSV, 'sep=;\nPrices\n\na;b\n1,5;x\n2;y\n'],
    ['comments', CSV, 'a,b\n#"one\n1,2\n# two\n3,4\n#end', { comment: '#' }],
    ['other marks', CSV, "a::b~1::'x~y'~2::z", { sep: '::', lineSep: '~', quote: "'" }],
    ['dropped rows', CSV, 'a,b\n1,2\nx,3\n4\n5,6', { mode: 'DROPMALFORMED', types: { a: 'int' } }],
    ['a header alone', CSV, 'a,b\n'],
    ['no CSV', CSV, ''],
    ['JSON Lines', JSON_LINES, RECORDS],
    ['JSON in UTF-16', JSON_LINES, utf16(RECORDS)],
    ['an array', JSON_LINES, '[{"a":1},{"a":22}, // x\n{"a":333},{"a":4},]\n[{"a":5}]'],
    ['indented records', JSON_LINES, JSON.stringify([{ a: [1] }, { a: [] }, { a: [2, 3] }], null, 1)],
    ['dropped lines', JSON_LINES, 'x\n{"a":1}\n{"a":\n{"a":3}\n{"a"', { mode: 'DROPMALFORMED' }],
    ['a schema', JSON_LINES, '{"a":1}\n{"b":2}\n{"a":3}', { schema: { a: 'int' } }],
    ['no JSON', JSON_LINES, '\n'],
  ])('%s', async (_, format, content, options) => {
    for (let size = 1; size <= content.length + 1; size++)
      await expectSame(format, content, options, size, size);
  });

  test.each([
    ['UTF-8', (text) => Buffer.from(text)],
    ['UTF-16', utf16],
    ['a string', (text) => text],
  ])('long records of %s', async (_, encode) => {
    const long = 'é😀€\r\n'.repeat(40_000);
    await expectSame(CSV, encode(`n,"${long}"\n1,"${long}"\n2,x\n3,"${long}"`), {}, 1000, Infinity);
  });
});

describe('a late change', () => {
  test.each([
    ['decimals', CSV, `a\n${many('1')}0.5\n${many('2')}`, ['int', 'double']],
    ['long numbers', CSV, `a\n${many('1')}9007199254740993\n${many('2')}`, ['int', 'bigint']],
    ['a first value', CSV, `a,b\n${many(',x')}1,x\n${many(',x')}`, ['string', 'int']],
    ['a first date', CSV, `a,b\n${many(',x')}2024-01-02,x\n${many(',x')}`, ['string', 'date']],
    ['a time', CSV, `a\n${many('13/01/2024')}01/02/2024 10:00\n${many('01/02/2024')}`, ['date', 'timestamp']],
    ['a decimal comma', CSV, `a;b\n${many('1;x')}2,5;x\n${many('1,234;x')}`, ['int', 'double']],
    ['a marker', CSV, `a,b\n${many('1,x')}NA,x\n${many('1,NA')}`, ['int']],
    ['numbers below text', CSV, `a,b\nx,1\n${many('1,1')}`, ['string']],
    ['numbers below a huge one', CSV, `a\n${'9'.repeat(30)}\n${many('1')}`, ['string']],
    ['a backslash escape', CSV, `a,b\n${many('1,"x"').repeat(400)}2,"y\\""\n3,z\n`, ['int']],
    ['JSON decimals', JSON_LINES, `${many('{"a":1}')}{"a":0.5}\n${many('{"a":2}')}`, ['bigint', 'double']],
    [
      'JSON items',
      JSON_LINES,
      `${many('{"a":[]}')}{"a":[1]}\n${many('{"a":null}')}`,
      ['array<string>', 'array<bigint>'],
    ],
    ['JSON without a vector', JSON_LINES, `{"a":{"type":1,"values":[1]}}\n${many('{}')}`, ['vector']],
  ])('widens for %s', async (_, [read, readStream], content, types) => {
    const batches = await collect(readStream(content, { batchBytes: content.length > 1e5 ? 2 ** 14 : 32 }));
    const shown = batches.map(({ dtypes }) => dtypes[0][1]);
    expect(shown.filter((type, i) => type !== shown[i - 1])).toEqual(types);
    expect(await joined(batches)).toEqual(plainTable(read(content)));
  });

  test.each([
    [
      CSV,
      `a\n${many('1')}`,
      'one',
      /"a", line @: "one" makes the column string.*types: \{ "a": "string" \}/,
      { types: { a: 'string' } },
    ],
    [CSV, `a,b\n${many('NA,x')}`, '1,x', /"a", line @: "1" makes the column int/, { types: { a: 'int' } }],
    [CSV, `a,b\n${many('"",x')}`, '1,x', /"a", line @: "1" makes the column int/, { types: { a: 'int' } }],
    [
      CSV,
      `a\n${many('01/02/2024')}`,
      '13/02/2024',
      /line @: "13\/02\/2024".*dateFormat, such as "d\/M\/yyyy"/,
      { dateFormat: 'd/M/yyyy' },
    ],
    [CSV, `a;b\n${many('1.234;1')}`, '1;2,5', /"b", line @: "2,5".* of "a"\. Pass decimal/, { decimal: ',' }],
    [
      CSV,
      `a,b\nx,1\n${many('NA,1')}`,
      'x,NA',
      /"b", line @: "NA".*nullValue: \["NA"\]/,
      { nullValue: ['NA'] },
    ],
    [
      CSV,
      `a,\n${many('1,')}`,
      '1,x',
      /"_c1", line @: "x".*skipEmptyColumns: false/,
      { skipEmptyColumns: false },
    ],
    [
      CSV,
      `a,b\n${many('1,"\\\\"')}`,
      '1,"x\\"y"',
      /line @: Quotes are escaped.*Pass escape/,
      { escape: '\\' },
    ],
    [
      JSON_LINES,
      many('{"a":1}'),
      '{"a":"x"}',
      /"a", line @: "x" makes the column string/,
      { types: { a: 'string' } },
    ],
    [
      JSON_LINES,
      many('{"a":1}'),
      '{"b":{"c":2}}',
      /"b.c", line @: 2 is in a column that earlier batches lacked/,
      { types: { 'b.c': 'bigint' } },
    ],
    [
      JSON_LINES,
      many('{"a":null}'),
      '{"a":{"c":2}}',
      /"a.c", line @: 2 is in a column/,
      { types: { 'a.c': 'bigint' } },
    ],
    [
      JSON_LINES,
      many('{"a":""}'),
      '{"a":2}',
      /"a", line @: 2 makes the column bigint/,
      { types: { a: 'bigint' } },
    ],
  ])('is refused with a remedy that works (%#)', async (format, start, line, pattern, remedy) => {
    const content = `${start}${line}\n${start.split('\n').at(-2)}\n`;
    const message = new RegExp(pattern.source.replace('@', lineAfter(start)));
    await expectRejection(collect(format[1](content, { batchBytes: 32 })), 'WRONG_TYPE', message);
    await expectSame(format, content, remedy);
  });

  test('is foreseen where the first batch leaves a doubt', async () => {
    await expectSame(CSV, `a,b\n${'NA,01/02/2024\n'.repeat(20)}1,13/02/2024\n${many('2,01/03/2024')}`);
    await expectSame(JSON_LINES, `{"a":1}\n${'{}\n'.repeat(30)}{"b":2}\n${many('{}')}`);
  });

  test('in the escape is weighed once, though it was looked at ahead', async () => {
    const content = 'a;b\n"a\\"b";""\n"a""b";\n;\n';
    await expectSame(CSV, content, { sep: ';', header: true }, 8);
  });

  test('in the encoding is followed only after plain ASCII', async () => {
    const rest = Buffer.from(`${'1,x\r\n'.repeat(60_000)}2,café\n`, 'latin1');
    await expectSame(CSV, Buffer.concat([Buffer.from('a,b\n'), rest]), {}, 2 ** 16);
    const mixed = [Buffer.from('a,é\n'), rest];
    await expectRejection(collect(readCsvStream(mixed)), 'MALFORMED_INPUT', /line 60002: .*byte 0xe9/);
  });

  /** Runs of like lines, so that changes come late. */
  const runsOf = (line) =>
    fc
      .array(fc.tuple(line, fc.constantFrom(1, 1, 9)), { minLength: 1, maxLength: 4 })
      .map((runs) => runs.map(([text, count]) => `${text}\n`.repeat(count)).join(''));
  const cell = fc.constantFrom(
    ...[
      '',
      '',
      '""',
      'NA',
      ' ',
      '1',
      '1',
      '007',
      '1 234',
      '3000000000',
      '9'.repeat(20),
      '1.5',
      '1,5',
      '1.234',
      '1,234',
      'true',
      'x',
    ],
    ...[
      '2024-01-02',
      '2024-01-02 10:00',
      '01/01/2024',
      '01/02/2024',
      '13/02/2024',
      '"a""b"',
      '"a\\"b"',
      '"a\nb"',
    ],
  );
  const value = fc.constantFrom(
    ...[
      'null',
      'null',
      '""',
      '1',
      '1.5',
      '9'.repeat(20),
      '"NaN"',
      '"x"',
      '"2024-01-02"',
      'true',
      '[]',
      '[null]',
      '[1]',
      '[1.5]',
      '[[]]',
    ],
    ...[
      '{}',
      '{"b":1}',
      '{"b":null}',
      '{"c":[]}',
      '{"type":1,"values":[1]}',
      '{"type":0,"values":[1]}',
      '[{"type":1,"values":[1]}]',
      '[{"b":1}]',
      '\n1',
      '?',
    ],
  );
  test.each([
    [
      'CSV',
      CSV,
      runsOf(fc.tuple(cell, cell).map((cells) => cells.join(';'))).map((rows) => `a;b\n${rows}`),
      [{}, { mode: 'PERMISSIVE' }, { timeZone: '+01:00' }].map((options) => ({
        ...options,
        sep: ';',
        header: true,
      })),
    ],
    [
      'JSON',
      JSON_LINES,
      runsOf(value.map((json) => `{"a":${json}}`)),
      [{}, { inferTimestamp: true }, { mode: 'DROPMALFORMED' }],
    ],
  ])(
    'never makes a silent difference in %s',
    { timeout: 600_000 },
    async (_, [read, readStream], contents, choices) => {
      const agrees = async (content, options) => {
        const streamed = await joined(readStream(content, { ...options, batchBytes: 2 })).catch(
          (error) => error,
        );
        if (streamed instanceof Error) expect(streamed).toBeInstanceOf(CinderError);
        else expect(streamed).toEqual(plainTable(read(content, options)));
      };
      await fc.assert(fc.asyncProperty(contents, fc.constantFrom(...choices), agrees), { numRuns: 300 });
    },
  );
});

describe('a fault', () => {
  test.each([
    [CSV, `a,b\r\n${'1,"x\r\ny"\r\n'.repeat(9)}1\r\n`, {}, 20],
    [CSV, `Title\n\na,b\n${'1,2\r'.repeat(9)}x,2\n`, { types: { a: 'int' } }, 13],
    [CSV, `a,b\n${'1,2\n'.repeat(9)}1,"x\n1,2\n`, {}, 11],
    [JSON_LINES, `${'{"a":1}\r\n'.repeat(9)}{"a":\r\n{"a":1}`, {}, 10],
    [JSON_LINES, `[\n${'{"a":1},\n'.repeat(9)}{"a":1.5}]`, { schema: { a: 'int' } }, 11],
  ])('names its line in the whole file (%#)', async ([read, readStream], content, options, line) => {
    const pattern = new RegExp(`line ${line}:`);
    expect(() => read(content, options)).toThrow(pattern);
    for (let batchBytes = 1; batchBytes < 20; batchBytes++) {
      await expect(collect(readStream(content, { ...options, batchBytes }))).rejects.toThrow(pattern);
    }
  });

  test('ends an endless quote', async () => {
    function* endless() {
      yield `a,b\n${'1,2\n'.repeat(300)}3,"`;
      for (const rows = Buffer.from('some words,and more of them\n'.repeat(10_000)); ;) yield rows;
    }
    const usual = setLimits({ allocationBytes: 2 ** 27 });
    onTestFinished(() => void setLimits(usual));
    await expectRejection(collect(readCsvStream(endless())), 'TOO_LARGE', /line 302: .*never closed/);
  });

  test('in the arguments is named', async () => {
    await expectRejection(collect(readCsvStream(5)), 'INVALID_ARGUMENT', /^readCsvStream: Expected a stream/);
    await expectRejection(collect(readCsvStream([5])), 'INVALID_ARGUMENT', /A chunk must be/);
    await expectRejection(collect(readCsvStream('big.csv')), 'INVALID_ARGUMENT', /name of a file/);
    await expectRejection(collect(readCsvStream('a', { batchBytes: 0 })), 'INVALID_ARGUMENT', /batchBytes/);
    expectError(() => readCsv('age\n1', { types: { aeg: 'int' } }), 'MISSING_COLUMN', /"aeg"/);
  });
});

describe('a source', () => {
  test.each([
    ['a Blob', () => new Blob(['a\n', '1\n'])],
    ['a Node stream', () => Readable.from([Buffer.from('a\n1\n')])],
    [
      'a web stream that is not iterable',
      () => ({ getReader: () => new Blob(['a\n1\n']).stream().getReader() }),
    ],
  ])('may be %s', async (_, open) => {
    expect(await joined(readCsvStream(open()))).toEqual({ schema: [['a', 'int']], rows: [[1]] });
  });

  test.each([
    ['the loop is left', {}, undefined],
    ['a row is malformed', { types: { _c0: 'boolean' } }, 'MALFORMED_INPUT'],
    ['an option is wrong', { sepp: ',' }, 'INVALID_ARGUMENT'],
  ])('is cancelled when %s', async (_, options, code) => {
    let isCancelled = false;
    const pull = (controller) => controller.enqueue('1,2\n'.repeat(10_000));
    const stream = new ReadableStream({ pull, cancel: () => void (isCancelled = true) });
    const batches = readCsvStream(stream, options);
    const outcome = await batches.next().catch((error) => error);
    await batches.return();
    expect([outcome.code, isCancelled, stream.locked]).toEqual([code, true, false]);
  });
});
