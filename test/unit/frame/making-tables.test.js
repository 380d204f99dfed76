import { DataFrame, Vectors } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { expectError } from '../../support/library.js';

const { fromColumns, fromRows } = DataFrame;
const rowsOfX = (values) => values.map((x) => ({ x }));

describe('fromRows', () => {
  test.each([
    ['double', [1, null, 2.5]],
    ['double', [null]],
    ['bigint', [1, 2n ** 60n]],
    ['string', [null, 'a']],
    ['boolean', [true]],
    ['timestamp', [new Date(5)]],
    ['vector', [Vectors.dense([1]), Vectors.sparse(1, [], [])]],
    ['array<double>', [[], [1, null]]],
    ['array<string>', [[]]],
    ['array<array<string>>', [[[]], [['a']]]],
  ])('infers %s, and gives the rows back', (type, values) => {
    const frame = fromRows(rowsOfX(values));
    expect(frame.dtypes).toEqual([['x', type]]);
    expect(frame.toRows()).toStrictEqual(rowsOfX(values));
  });

  test('takes a typed array, or a vector that has been through JSON, as a vector', () => {
    const sparse = Vectors.sparse(2, [1], [3]);
    const frame = fromRows(rowsOfX([Float32Array.of(1, 2), JSON.parse(JSON.stringify(sparse)), [4, 5]]));
    expect(frame.column('x').toArray()).toStrictEqual([Vectors.dense([1, 2]), sparse, Vectors.dense([4, 5])]);
  });

  test('has a column for each key of any row, and null where a row lacks it', () => {
    expect(fromRows([{ a: 1 }, { b: 'x', a: undefined }]).toRows()).toEqual([
      { a: 1, b: null },
      { a: null, b: 'x' },
    ]);
    expect(fromRows([{}, {}]).count()).toBe(2);
    expect(fromRows([]).columns).toEqual([]);
  });

  test('a schema chooses, orders and converts the columns', () => {
    const row = { f: 0.1, d: '2020-01-02T23:00:00Z', t: '2020-01-02 03:04', other: {} };
    const schema = { t: 'timestamp', d: 'date', f: 'float' };
    const expected = { t: new Date('2020-01-02T03:04Z'), d: new Date('2020-01-02'), f: Math.fround(0.1) };
    for (const frame of [fromRows([row], schema), fromRows([row], Object.entries(schema))]) {
      expect(frame.dtypes).toEqual(Object.entries(schema));
      expect(frame.toRows()).toEqual([expected]);
    }
  });

  test('any text is a name', () => {
    const rows = JSON.parse('[{"__proto__": 1, "constructor": 2, "a.b c": 3}, {}]');
    expect(JSON.stringify(fromRows(rows))).toBe(
      '[{"__proto__":1,"constructor":2,"a.b c":3},{"__proto__":null,"constructor":null,"a.b c":null}]',
    );
  });

  test('keeps nothing that the caller can change', () => {
    const row = { list: ['a'], when: new Date(0), vector: Float64Array.of(1) };
    const frame = fromRows([row]);
    for (const each of [row, frame.toRows()[0]]) {
      each.list.push('b');
      each.when.setTime(9);
    }
    row.vector[0] = 9;
    expect(frame.toRows()).toEqual([{ list: ['a'], when: new Date(0), vector: Vectors.dense([1]) }]);
  });

  test.each([
    ['int', 1.5],
    ['int', 2 ** 31],
    ['bigint', 2n ** 63n],
    ['double', '1'],
    ['boolean', 1],
    ['string', 1],
    ['date', '2021-02-30'],
    ['timestamp', new Date(NaN)],
    ['vector', ['a']],
    ['array<int>', [0.5]],
  ])('refuses what is not %s, and says where', (type, value) => {
    expectError(() => fromRows(rowsOfX([null, value]), { x: type }), 'WRONG_TYPE', /column "x", row 1/);
  });

  test('refuses mixed types, and what is not rows or a schema', () => {
    expectError(() => fromRows(rowsOfX([1, 'a'])), 'WRONG_TYPE', /column "x", row 1/);
    expectError(() => fromRows(rowsOfX([{ nested: 1 }])), 'WRONG_TYPE');
    for (const rows of [undefined, { x: 1 }, [[1]], [null], new Array(1)]) {
      expectError(() => fromRows(rows), 'INVALID_ARGUMENT');
    }
    for (const schema of ['x', { x: 'lengthy' }, 1, [['x']], new Array(1)]) {
      expectError(() => fromRows([], schema), 'INVALID_ARGUMENT');
    }
    expectError(() => new DataFrame([]), 'INVALID_ARGUMENT', /fromRows/);
  });
});

describe('fromColumns', () => {
  test.each([
    [Float64Array.of(1, 2), 'double'],
    [Float32Array.of(1, 2), 'float'],
    [Int32Array.of(1, 2), 'int'],
    [Buffer.of(1, 2), 'int'],
    [Uint8ClampedArray.of(1, 2), 'int'],
    [Uint32Array.of(1, 2), 'bigint'],
    [BigInt64Array.of(1n, 2n), 'bigint'],
    [BigUint64Array.of(1n, 2n), 'bigint'],
    [[1, 2], 'double'],
  ])('%o is %s', (x, type) => {
    const frame = fromColumns({ x });
    expect(frame.dtypes).toEqual([['x', type]]);
    expect(frame.orderBy('x', { ascending: false }).column('x').toArray()).toEqual([2, 1]);
  });

  test('shares typed arrays and columns', () => {
    const values = Float64Array.of(1, 2, 3, 4);
    expect(fromColumns({ values }).column('values').toTypedArray()).toBe(values);
    const vectors = fromColumns({ v: { size: 2, values } }).column('v');
    expect(vectors.toMatrix().values).toBe(values);
    expect(vectors.get(1).toArray()).toEqual([3, 4]);
    expect(fromColumns({ again: vectors }).column('again')).toBe(vectors);
  });

  test('takes compressed sparse rows', () => {
    const v = { size: 4, offsets: [0, 2, 2], indices: [1, 3], values: [5, 6] };
    const column = fromColumns({ v }).column('v');
    expect(column.toArray()).toEqual([Vectors.sparse(4, [1, 3], [5, 6]), Vectors.sparse(4, [], [])]);
    expect(fromColumns({ v: column.toCsr() }).column('v').toArray()).toEqual(column.toArray());
    const faults = [{ offsets: [1, 2] }, { offsets: [0, 3, 2] }, { offsets: [] }, { offsets: undefined }];
    for (const fault of [...faults, { indices: [3, 1] }, { indices: [1, 4] }, { indices: [1] }]) {
      expectError(() => fromColumns({ v: { ...v, ...fault } }), 'INVALID_ARGUMENT', /column "v"/);
    }
  });

  test('refuses uneven columns, and what is not a column', () => {
    expectError(() => fromColumns({ a: [1], b: [1, 2] }), 'SIZE_MISMATCH', /column "b"/);
    expectError(() => fromColumns({ v: { size: 2, values: [1] } }), 'SIZE_MISMATCH');
    for (const given of [[[1]], null, { a: 1 }, { a: 'text' }, { a: {} }, { a: new Set() }]) {
      expectError(() => fromColumns(given), 'INVALID_ARGUMENT');
    }
  });
});

describe('Vectors', () => {
  test('dense and sparse copy their arrays, and print as in Spark', () => {
    const values = [1, 2.5];
    const [dense, sparse] = [Vectors.dense(values), Vectors.sparse(4, Int32Array.of(1, 3), values)];
    values[0] = 9;
    dense.toArray()[1] = 9;
    expect([dense.size, dense.indices, dense.toArray(), `${dense}`]).toEqual([
      2,
      undefined,
      [1, 2.5],
      '[1.0,2.5]',
    ]);
    expect([sparse.size, sparse.toArray(), `${sparse}`]).toEqual([4, [0, 1, 0, 2.5], '(4,[1,3],[1.0,2.5])']);
  });

  test('refuses what is not a vector', () => {
    for (const values of [1, 'ab', [1, null], undefined])
      expectError(() => Vectors.dense(values), 'WRONG_TYPE');
    for (const indices of [[3], [-1], [0.5], [NaN]])
      expectError(() => Vectors.sparse(3, indices, [1]), 'INVALID_ARGUMENT');
    expectError(() => Vectors.sparse(3, [1, 1], [1, 2]), 'INVALID_ARGUMENT', /1 after 1/);
    expectError(() => Vectors.sparse(3, [1], []), 'SIZE_MISMATCH');
    expectError(() => Vectors.sparse(-1, [], []), 'INVALID_ARGUMENT');
    expectError(() => Vectors.sparse(2 ** 30, [], []).toArray(), 'TOO_LARGE');
  });
});
