// Every kind of column gives back its cells, however it is cut, joined, sorted or taken out.
import { DataFrame, Vectors } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { NumberColumn } from '../../../bindings/columns/number-column.js';
import { StringColumn } from '../../../bindings/columns/string-column.js';
import { expectError } from '../../support/library.js';

const { dense, sparse } = Vectors;
const columnOf = (type, cells) =>
  DataFrame.fromRows(
    cells.map((x) => ({ x })),
    { x: type },
  ).column('x');

const TEXTS = ['a', null, '', '\ufeff東京😀', 'b c'];
const KINDS = [
  ['double', [1.5, null, NaN, -0, Infinity]],
  ['float', [0.5, null, NaN, -0, 3]],
  ['int', [1, null, -(2 ** 31), 2 ** 31 - 1, 0]],
  ['bigint', [1, null, -(2n ** 63n), 2n ** 53n + 1n, 0]],
  ['boolean', [true, null, false, true, false]],
  ['string', TEXTS],
  ['date', [new Date(0), null, new Date('1960-02-29'), new Date('2020-01-02'), new Date(0)]],
  ['timestamp', [new Date(1), null, new Date(-1), new Date(2e12), new Date(0)]],
  ['array<string>', [['a', null], null, [], ['', 'é'], ['b']]],
  ['array<array<int>>', [[[1], []], null, [], [null, [2, null]], [[3]]]],
  ['vector', [dense([1, 0]), null, dense([NaN, -0]), dense([3, 4]), dense([0, 0])]],
  ['vector', [sparse(3, [1], [2]), null, sparse(3, [], []), sparse(3, [0, 2], [0, 1]), sparse(3, [2], [5])]],
  ['vector', [dense([1, 0, 2]), null, sparse(9, [8], [1]), dense([]), dense([-0])]],
];

describe.each([
  ...KINDS.map(([type, cells]) => [type, cells, () => columnOf(type, cells)]),
  [
    'string',
    TEXTS,
    () => StringColumn.fromUtf8(columnOf('string', TEXTS).utf8(), Uint8Array.of(1, 0, 1, 1, 1)),
  ],
])('%s column %#', (type, cells, make) => {
  test('gives its cells', () => {
    const column = make();
    expect([column.type, column.length]).toEqual([type, cells.length]);
    expect(cells.map((_, row) => column.get(row))).toStrictEqual(cells);
    expect(column.toArray()).toStrictEqual(cells);
    for (const row of [-1, 5, 0.5, '0']) expectError(() => column.get(row), 'INVALID_ARGUMENT');
  });

  test.each([[[]], [[1]], [[4, 0, 0, 1, 3]], [[3, 2]]])('takes rows %j', (rows) => {
    expect(make().take(Uint32Array.from(rows)).toArray()).toStrictEqual(rows.map((row) => cells[row]));
  });

  test('gives every slice, and slices of that', () => {
    for (let start = 0; start <= cells.length; start++) {
      for (let end = start; end <= cells.length; end++) {
        const slice = make().slice(start, end);
        expect(slice.toArray()).toStrictEqual(cells.slice(start, end));
        if (end > start)
          expect(slice.slice(1, end - start).toArray()).toStrictEqual(cells.slice(start + 1, end));
      }
    }
  });

  test('joins slices, and columns that were made apart', () => {
    const [head, none, tail] = [make().slice(0, 2), make().slice(2, 2), make().slice(2, 5)];
    expect(tail.concat([none, head]).toArray()).toStrictEqual([...cells.slice(2), ...cells.slice(0, 2)]);
    const singles = cells.map((cell) => columnOf(type, [cell]));
    expect(make().concat(singles).toArray()).toStrictEqual([...cells, ...cells]);
    expect(columnOf(type, []).concat(singles).toArray()).toStrictEqual(cells);
  });
});

describe('toTypedArray', () => {
  test.each([
    ['double', [1.5, -0], Float64Array.of(1.5, -0)],
    ['double', [1.5, null], Float64Array.of(1.5, NaN)],
    ['float', [1.5, null], Float32Array.of(1.5, NaN)],
    ['int', [1, 2], Int32Array.of(1, 2)],
    ['int', [1, null], Float64Array.of(1, NaN)],
    ['bigint', [1, 2n ** 60n], BigInt64Array.of(1n, 2n ** 60n)],
    ['bigint', [-3, null], Float64Array.of(-3, NaN)],
    ['boolean', [true, false], Uint8Array.of(1, 0)],
    ['boolean', [true, null], Float64Array.of(1, NaN)],
    ['date', [new Date('1970-01-02'), null], Float64Array.of(86_400_000, NaN)],
  ])('%s %#', (type, cells, expected) => {
    const column = columnOf(type, cells);
    expect(column.toTypedArray()).toStrictEqual(expected);
    expect(column.toArray()).toStrictEqual(cells);
  });

  test('narrow storage comes out as its type, and widens when joined', () => {
    const narrow = new NumberColumn('double', Uint8Array.of(1, 255));
    expect(narrow.toTypedArray()).toStrictEqual(Float64Array.of(1, 255));
    expect(narrow.concat([columnOf('double', [-0.5])]).toArray()).toEqual([1, 255, -0.5]);
  });

  test('other kinds name the way to take them out', () => {
    expectError(() => columnOf('string', ['a']).toTypedArray(), 'WRONG_TYPE', /toArray/);
    expectError(() => columnOf('vector', [[1]]).toTypedArray(), 'WRONG_TYPE', /toMatrix/);
    expectError(() => columnOf('double', [1]).toMatrix(), 'WRONG_TYPE', /VectorAssembler/);
    expectError(() => columnOf('double', [1]).toCsr(), 'WRONG_TYPE', /VectorAssembler/);
  });
});

describe.each([
  ['dense', [dense([1, 0, 2]), dense([0, 0, 0])]],
  ['sparse', [sparse(3, [0, 2], [1, 2]), sparse(3, [], [])]],
])('%s vectors as a matrix', (_, vectors) => {
  test.each([Float64Array, Float32Array])('toMatrix %#', (Kind) => {
    const values = Kind.of(1, 0, 2, 0, 0, 0);
    expect(columnOf('vector', vectors).toMatrix(Kind)).toStrictEqual({ rows: 2, size: 3, values });
    expect(columnOf('vector', [null, vectors[0]]).toMatrix(Kind).values).toEqual(
      Kind.of(NaN, NaN, NaN, 1, 0, 2),
    );
  });

  test('toCsr', () => {
    expect(columnOf('vector', vectors).toCsr()).toStrictEqual({
      rows: 2,
      size: 3,
      offsets: Uint32Array.of(0, 2, 2),
      indices: Int32Array.of(0, 2),
      values: Float64Array.of(1, 2),
    });
    expectError(() => columnOf('vector', [vectors[0], null]).toCsr(), 'NULL_VALUE', /row 1/);
  });

  test('ragged rows are refused until they are left out', () => {
    const ragged = columnOf('vector', [...vectors, dense([1, 2, 3, 4])]);
    expectError(() => ragged.toMatrix(), 'SIZE_MISMATCH', /row 2/);
    expectError(() => ragged.toCsr(), 'SIZE_MISMATCH', /row 2/);
    expect(ragged.slice(0, 2).toMatrix()).toEqual(columnOf('vector', vectors).toMatrix());
    expect(ragged.take(Uint32Array.of(2)).toMatrix().values).toEqual(Float64Array.of(1, 2, 3, 4));
  });

  test('a null row leaves nothing behind when the longer rows go', () => {
    const hidden = columnOf('vector', [vectors[0], dense([5, 6, 7, 8, 9]), null]);
    expect(hidden.take(Uint32Array.of(2, 0)).toMatrix().values).toEqual(
      Float64Array.of(NaN, NaN, NaN, 1, 0, 2),
    );
  });
});

test('toMatrix refuses another array, and a size that no runtime gives', () => {
  expectError(() => columnOf('vector', [[1]]).toMatrix(Int32Array), 'INVALID_ARGUMENT');
  const huge = columnOf('vector', new Array(5000).fill(sparse(2 ** 31 - 1, [], [])));
  expectError(() => huge.toMatrix(), 'TOO_LARGE');
});
