// Cleaning stages on names and values that would break SQL if they were not quoted.
const NAMES = ['a`b', "it's", 'x; DROP TABLE t --', 'a.b c', 'select', '__proto__', 'é\\"\n', '$ {y}'];
const TEXTS = [
  "'); DROP TABLE t; --",
  'back\\slash\\',
  '${spark.app.name} and ${env:HOME}',
  'FROM __THIS__THIS__',
  'line\nbreak\0\t"q" `t` %_ \\u0041 \\%',
  '',
  '\ufeff日本😀',
  '/* |> */',
];
const TYPED = [
  ['double', -Infinity],
  ['double', 5e-324],
  ['double', -2.5],
  ['float', 3.4028234663852886e38],
  ['float', 0.1],
  ['int', -2147483648],
  ['bigint', -9223372036854775808n],
  ['bigint', 9007199254740993n],
  ['boolean', false],
  ['date', '2024-02-29T00:00:00.000Z'],
  ['timestamp', '1969-12-31T23:59:59.120Z'],
];

const imputing = (name, schema, values, outputCols) => ({
  name,
  input: {
    schema,
    rows: [
      values,
      values.map(() => null),
      schema.map(([, type]) => (/double|float/.test(type) ? NaN : null)),
    ],
  },
  stages: [{ class: 'CategoryImputer', params: { inputCols: schema.map(([column]) => column), outputCols } }],
});

const numbers = {
  schema: [
    ['a`b', 'double'],
    ['kept', 'string'],
    ["it's", 'int'],
    ['f.g', 'float'],
    ['select', 'bigint'],
  ],
  rows: [
    ...[1, 2, 3, 4, 5, 6, 8].map((value) => [value / 3, 'usual', value, value / 7, value + 2 ** 40]),
    [Infinity, 'high', 2147483647, 1e30, 9007199254740993n],
    [-50.5, 'low', -90, -3.3, -7],
    [NaN, 'not a number', 3, NaN, 2 ** 40],
    [null, 'null', null, null, null],
  ],
};
const inputCols = ['select', 'a`b', "it's", 'f.g'];
const handling = (action, more) => ({
  name: `outliers: ${action}`,
  input: numbers,
  stages: [{ class: 'OutlierHandler', params: { inputCols, method: 'iqr', action, ...more } }],
});

export const cleaningCases = [
  imputing(
    'hostile text, in place',
    NAMES.map((name) => [name, 'string']),
    TEXTS,
  ),
  imputing(
    'every type, some in place',
    TYPED.map(([type], i) => [`c${i}`, type]),
    TYPED.map(([, value]) => value),
    TYPED.map((_, i) => (i % 2 ? `c${i}` : `new \`${i}`)),
  ),
  handling('flag', { outputCols: inputCols.map((name) => `${name}?`) }),
  handling('drop', { outputCols: ['copy', ...inputCols.slice(1)] }),
  handling('clip'),
  handling('mean', { decimals: 1, inputCols: inputCols.slice(1) }),
  handling('median'),
];
