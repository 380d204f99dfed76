import { readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { Bucketizer, CinderError, DataFrame, IndexToString, VectorAssembler, VectorSlicer } from 'cinderml';
import { readArrow, readParquet, writeArrow, writeParquet } from 'cinderml/io';
import { describe, expect, test } from 'vitest';
import { everyType } from '../../../support/every-type.js';
import { expectError, plainTable } from '../../../support/library.js';
import { seeded } from '../../../support/random.js';
import { expectRejection } from '../../../support/rejection.js';

const fixture = (name) => readFileSync(new URL(`../../../fixtures/files/${name}`, import.meta.url));
const readFixture = async (name, options) =>
  (name.endsWith('parquet') ? readParquet : readArrow)(fixture(name), options);

/** Both stages fail unless the columns have their ML attributes. */
function expectAttributes(frame) {
  const sliced = new VectorSlicer({ inputCol: 'features', outputCol: 'slice', names: ['x'] }).transform(
    frame,
  );
  expect([...sliced.column('slice').toMatrix().values]).toEqual([0.5, 7]);
  const named = new IndexToString({ inputCol: 'bucket', outputCol: 'name' }).transform(frame);
  expect(named.column('name').toArray()).toEqual(['0.0, 1.0', '1.0, 10.0']);
}

describe.each([
  ['Parquet', writeParquet, readParquet],
  ['plain Parquet', (frame) => writeParquet(frame, { compression: 'none' }), readParquet],
  ['an Arrow file', writeArrow, async (...args) => readArrow(...args)],
  ['an Arrow stream', (frame) => writeArrow(frame, { stream: true }), async (...args) => readArrow(...args)],
])('%s', (_, write, read) => {
  const expectRoundTrip = async (frame) =>
    expect(plainTable(await read(write(frame)))).toEqual(plainTable(frame));

  test('keeps every type', () => expectRoundTrip(everyType()));

  test('keeps the types of a table with no rows, or only nulls', async () => {
    await expectRoundTrip(DataFrame.fromRows([], everyType().dtypes));
    await expectRoundTrip(DataFrame.fromRows([{}, {}], everyType().dtypes));
  });

  test('keeps awkward names, and -0 among many zeros', () => {
    const zeros = Array.from({ length: 100 }, (_, row) => (row === 50 ? -0 : 0));
    return expectRoundTrip(
      DataFrame.fromColumns(Object.fromEntries(['__proto__', 'a.b', 'é ,', ''].map((name) => [name, zeros]))),
    );
  });

  test('keeps narrow storage and ML attributes', async () => {
    const frame = DataFrame.fromColumns({
      x: [0.5, 7],
      byte: Uint8Array.of(1, 255),
      v: { size: 1, values: Float32Array.of(0.1, 2) },
    });
    const bucketed = new Bucketizer({ inputCol: 'x', outputCol: 'bucket', splits: [0, 1, 10] }).transform(
      frame,
    );
    const assembled = new VectorAssembler({
      inputCols: ['bucket', 'v', 'x'],
      outputCol: 'features',
    }).transform(bucketed);
    await expectRoundTrip(assembled);
    expectAttributes(await read(write(assembled)));
  });

  test('reads the chosen columns, in their order', async () => {
    const bytes = write(everyType());
    expect(plainTable(await read(bytes, { columns: ['sparse', 'int'] }))).toEqual(
      plainTable(everyType().select('sparse', 'int')),
    );
    await expectRejection(read(bytes, { columns: ['strin'] }), 'MISSING_COLUMN', /Did you mean "string"/);
  });

  test('reads bytes at any offset, and does not keep them', async () => {
    const bytes = Buffer.concat([Buffer.alloc(3), write(everyType())]).subarray(3);
    const frame = await read(bytes);
    bytes.fill(0);
    expect(plainTable(frame)).toEqual(plainTable(everyType()));
  });

  test('refuses a file that is cut off, and what is no such file', async () => {
    const bytes = write(everyType());
    for (const length of [0, 4, 6, 100, bytes.length - 100, bytes.length - 1]) {
      await expectRejection(read(bytes.subarray(0, length)), 'MALFORMED_INPUT');
    }
    await expectRejection(
      read(Buffer.from('a,b\n1,2\n')),
      'MALFORMED_INPUT',
      /not a Parquet file|neither an Arrow/,
    );
    await expectRejection(read('table.parquet'), 'INVALID_ARGUMENT', /readTable/);
  });

  test('refuses to write what is no table, or has no columns', () => {
    expectError(() => write([{ a: 1 }]), 'INVALID_ARGUMENT', /DataFrame/);
    expectError(() => write(DataFrame.fromRows([{}])), 'EMPTY_INPUT');
  });
});

test('Parquet keeps a table of several row groups', async () => {
  const values = seeded(1).normals(1100 * 1000);
  const words = Array.from({ length: 1100 }, (_, row) => (row % 9 ? `word ${row % 10}` : null));
  const frame = await readParquet(writeParquet(DataFrame.fromColumns({ words, v: { size: 1000, values } })));
  expect(frame.column('words').toArray()).toEqual(words);
  expect(Buffer.from(frame.column('v').toMatrix().values.buffer).equals(Buffer.from(values.buffer))).toBe(
    true,
  );
});

describe("Spark's files", () => {
  test.each(['spark-snappy.parquet', 'spark-lz4.parquet'])('%s has every type', async (name) => {
    expect(plainTable(await readFixture(name))).toEqual(plainTable(everyType()));
  });

  test('have ML attributes', async () => expectAttributes(await readFixture('spark-attributes.parquet')));
});

describe('the files of pyarrow and Polars', () => {
  const moments = (fraction, lastFraction) => [
    `2021-03-04T05:06:07.${fraction}Z`,
    null,
    `1969-12-31T23:59:59.${lastFraction}Z`,
  ];
  const expected = [
    ['int8', 'int', [-128, null, 127]],
    ['uint8', 'int', [255, null, 0]],
    ['uint32', 'bigint', [2 ** 32 - 1, null, 0]],
    ['uint64', 'string', ['0', null, '18446744073709551615']],
    ['category', 'string', ['x', null, 'x']],
    ['price', 'double', [1.1, null, -0.07]],
    ['id', 'bigint', [2n ** 60n + 1n, null, -1]],
    ['s', 'timestamp', moments('000', '000')],
    ...['ms', 'us', 'ns'].map((unit) => [unit, 'timestamp', moments('123', '999')]),
    ['never', 'timestamp', ['9999-12-31T23:59:59.999Z', null, null]],
    ['time', 'string', ['09:30:00.25', null, '00:00:00']],
    [
      'pair',
      'array<float>',
      [
        [1, 2],
        [3, 4],
        [5, 6],
      ],
    ],
    ['user.age', 'bigint', [1, null, null]],
    ['user.home.city', 'string', ['Oslo'.repeat(20), null, null]],
    ['events', 'array<string>', [['{"n":1}', null], null, []]],
    ['counts', 'string', ['{"a":1,"__proto__":null}', null, '{}']],
  ];

  test.each(['pyarrow-groups.parquet', 'pyarrow-lz4.feather', 'polars.arrow'])(
    '%s has the nearest types',
    async (name) => {
      const { schema, rows } = plainTable(await readFixture(name));
      expect(schema.map(([column, type], i) => [column, type, rows.map((row) => row[i])])).toEqual(expected);
    },
  );

  test('keep their microseconds when they are written again', async () => {
    const frame = await readFixture('polars.arrow', { columns: ['ns'] });
    for (const again of [await readParquet(writeParquet(frame)), readArrow(writeArrow(frame))]) {
      expect(again.column('ns').toTypedArray()).toEqual(Float64Array.of(1614834367123.456, NaN, -1 + 0.999));
    }
  });

  test.each(['pyarrow-gzip.parquet', 'pyarrow-zstd.parquet', 'pyarrow-zstd.feather'])(
    '%s is read',
    async (name) => {
      const frame = await readFixture(name, { columns: ['x'] });
      expect(frame.column('x').toArray()).toEqual(Array(40).fill(1.5));
    },
  );

  test('a codec that is not built in is refused by name', () =>
    expectRejection(readFixture('pyarrow-brotli.parquet'), 'UNSUPPORTED', /BROTLI.*decompressors/));

  test('a given codec is used, and a column of bytes can be left out', async () => {
    const decompressors = { BROTLI: (bytes) => brotliDecompressSync(bytes) };
    await expectRejection(
      readFixture('pyarrow-brotli.parquet', { decompressors }),
      'UNSUPPORTED',
      /column "image".*columns option/,
    );
    const frame = await readFixture('pyarrow-brotli.parquet', { decompressors, columns: ['x'] });
    expect(frame.column('x').toArray()).toEqual(Array(40).fill(1.5));
  });

  test.each(['pyarrow-groups.parquet', 'pyarrow-lz4.feather'])(
    'damage to %s gives no error but a CinderError',
    async (name) => {
      const random = seeded(1);
      const read = async (bytes) => (name.endsWith('parquet') ? readParquet : readArrow)(bytes);
      const errors = [];
      for (let round = 0; round < 100; round++) {
        const bytes = fixture(name);
        bytes[random.below(bytes.length)] ^= 1 << random.below(8);
        await read(bytes)
          .then((frame) => frame.showString())
          .catch((error) => errors.push(error));
      }
      expect(errors.length).toBeGreaterThan(0);
      expect(errors.filter((error) => !(error instanceof CinderError))).toEqual([]);
    },
  );
});
