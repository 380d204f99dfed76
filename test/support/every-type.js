import { DataFrame, Vectors } from 'cinderml';

/** A table with every type, each with a null and its awkward values. */
export function everyType() {
  const columns = [
    ['double', 'double', [0.1, null, NaN, -0, -Infinity]],
    ['float', 'float', [0.1, null, NaN, -0, 3e38]],
    ['int', 'int', [1, null, -(2 ** 31), 2 ** 31 - 1, 0]],
    ['bigint', 'bigint', [1, null, -(2n ** 63n), 2n ** 63n - 1n, 2n ** 53n + 1n]],
    ['boolean', 'boolean', [true, null, false, true, false]],
    ['string', 'string', ['plain', null, '', 'é😀 "a"\n\\', '\ufeffNaN']],
    ['date', 'date', ['2024-02-29', null, '1969-12-31', '1970-01-01', '9999-12-31']],
    [
      'timestamp',
      'timestamp',
      ['2024-02-29T01:02:03.456Z', null, '1969-12-31T23:59:59.999Z', '1970-01-01', '2100-01-01'],
    ],
    ['dense', 'vector', [[1, 2], null, [NaN, Infinity], [0, -0], [0.1, 1e-300]]],
    [
      'sparse',
      'vector',
      [
        [[5], [1.5]],
        null,
        [[], []],
        [
          [0, 2 ** 20 - 1],
          [NaN, -1],
        ],
        [[7], [0]],
      ].map((parts) => parts && Vectors.sparse(2 ** 20, ...parts)),
    ],
    ['ragged', 'vector', [[1], null, [], Vectors.sparse(3, [1], [2]), [4, 5]]],
    ['words', 'array<string>', [['a', 'b'], null, [], [null], ['', 'é']]],
    ['nested', 'array<array<double>>', [[[1.5], []], null, [null], [[null, NaN]], []]],
    ['vectors', 'array<vector>', [[[1, 2]], null, [], [null, [3, 4]], [[5, 6]]]],
    ['nothing', 'int', [null, null, null, null, null]],
  ];
  const rows = [0, 1, 2, 3, 4].map((row) =>
    Object.fromEntries(columns.map(([name, , cells]) => [name, cells[row]])),
  );
  return DataFrame.fromRows(
    rows,
    columns.map(([name, type]) => [name, type]),
  );
}
