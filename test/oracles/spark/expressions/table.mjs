// A column of each type, with the values at which casts and operators change their ways.
const day = (text) => `${text}T00:00:00.000Z`;

/** Each column's name and type, its usual values, and its edge values. */
// prettier-ignore
export const COLUMNS = [
  ['i', 'int', [1, 2, 3, -1, 7, 0], [2147483647, -2147483648, 16777217, 46341, -15, 25, 100]],
  ['j', 'int', [1, 2, -2, 5], [0, -1, 2147483647, -2147483648]],
  ['l', 'bigint', [1, 2, -3, 10, 0], [2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n + 1n, 4294967297, -2147483649, 1700000000, -1]],
  ['f', 'float', [0.5, 0.1, -2.5, 1, 3].map(Math.fround), [0, -0, NaN, Infinity, -Infinity, 16777216, Math.fround(3e38), Math.fround(1e-7)]],
  ['d', 'double', [1.5, 0.1, -2.5, 1, 2, 1.005], [0, -0, NaN, Infinity, -Infinity, 1e10, -3e9, 1e19, 1e300, 1e-7, 2147483647.5, 99.995]],
  ['m', 'decimal(10,2)', [1.5, 0.1, -2.25, 1, 3], [0, 99999999.99, -0.01]],
  ['t', 'decimal(14,8)', [0.5, 2, -1.23456789], [0, 1e-8, -2.5e-7, 999999.99999999]],
  ['b', 'boolean', [true, false], [true, false]],
  ['s', 'string', ['a', 'abc', 'a b,c', 'Héllo wörld', 'B'], ['', ' ', ' x ', '😀é', 'true', 'N', 'n/a', '%a_', '1', 'a1b22']],
  ['n', 'string', ['1', '2', '-3', '0', ' 12 '], [
    '1.5', '-0.9', '.5', '1.', '.', '+7', '-', '', '1e2', '1.5e-7', '1d', '2.5f', 'NaN', '-inf', 'Infinity', '007', '1 2', '1.2.3', '1.x', '\t4\n',
    '2147483648', '-2147483648.9', '9223372036854775807', '9223372036854775808', '1e40', '0.1', '1.0', '1,000',
  ]],
  ['w', 'string', ['2020-02-29', '1999-12-31 23:59:59', '2024-1-5'], [
    '2021-02-29', '2020', '2020-03', ' 2020-02-29 ', '2020-02-29T10:11:12.345Z', '2020-02-29 25:00:00', '2020-02-29 x', '20200229', '02/03/2020', '1970-01-01 01:00:00+01:00', '',
  ]],
  ['dt', 'date', ['2020-02-29', '1999-12-31', '2024-01-05'].map(day), ['1970-01-01', '1969-12-31', '1900-03-01', '2100-01-03'].map(day)],
  ['ts', 'timestamp', [day('2020-02-29'), '1999-12-31T23:59:59.000Z', '2024-01-05T10:11:12.345Z'], [day('1970-01-01'), '1969-12-31T23:59:59.500Z', '2100-01-03T01:02:03.000Z']],
  ['ai', 'array<int>', [[1, 2, 3], [5, 0, -1, 2]], [[], [null, 2], [2147483647]]],
  ['ad', 'array<double>', [[0.5, 2, -1]], [[], [NaN, null]]],
  ['aw', 'array<string>', [['a', '1', '2.5']], [[], ['', null, 'b']]],
];

/** `edgeShare` of the cells are edge values or null. */
export function drawTable(d, rowCount, edgeShare) {
  const cell = ([, , usual, edges]) =>
    !d.chance(edgeShare) ? d.pick(usual) : d.chance(0.2) ? null : d.pick(edges);
  return {
    schema: COLUMNS.map(([name, type]) => [name, type]),
    rows: Array.from({ length: rowCount }, () => COLUMNS.map(cell)),
  };
}
