// What the recorded answers of Spark 3 cannot show: long tables, untyped rows, limits, and the cost of a bad value.
import { CinderError, DataFrame, fromJSON, Pipeline, SQLTransformer } from 'cinderml';
import { expect, onTestFinished, test } from 'vitest';
import { expectError } from '../../support/library.js';

const select = (items, ansi = false) =>
  new SQLTransformer({ statement: `SELECT ${items} FROM __THIS__`, ansi });

const rows = Array.from({ length: 2500 }, (_, row) => ({
  d: [1.5, -0, null, NaN, 1e300, -3e9, 7][row % 7],
  i: [2 ** 31 - 1, 0, -(2 ** 31), null, 3][row % 5],
  l: [2n ** 63n - 1n, 5, 2 ** 40][row % 3],
  s: ['n/a', '1.5', '1e40'][row % 3],
  a: [[1], null][row % 2],
}));
const frame = DataFrame.fromRows(rows, { d: 'double', i: 'int', l: 'bigint', s: 'string', a: 'array<int>' });

test.each([
  'i * i + 1',
  'l * i - l',
  '-i DIV (i % 2)',
  'coalesce(d / i, -1) + int(d)',
  'CAST(d AS DECIMAL(4,2)) IS NULL OR int(l) > 4',
  'float(d) * i',
])('a table of several blocks gives the same as its rows for %s', (expression) => {
  const model = new Pipeline({ stages: [select(`${expression} AS y`)] }).fit(frame);
  expect(model.transform(frame).toRows()).toEqual(rows.map((row) => model.transformRow(row)));
});

/** Every CinderError is made through its parent class. */
function errorsMadeBy(work) {
  let count = 0;
  onTestFinished(() => Object.setPrototypeOf(CinderError, Error));
  Object.setPrototypeOf(
    CinderError,
    class extends Error {
      counted = count++;
    },
  );
  work();
  return count;
}

test('a value that becomes null costs no error', () => {
  const lenient =
    'int(s), double(s), date(s), CAST(s AS DECIMAL(4,2)), d / i, a[3], CAST(l AS DECIMAL(38,0)) * l * l';
  const aliased = lenient.split(/, /).map((item, i) => `${item} AS c${i}`);
  expect(errorsMadeBy(() => select(aliased.join()).transform(frame))).toBe(0);
  const tried = 'TRY_CAST(l AS INT), try_add(i, i), try_divide(d, i)';
  expect(errorsMadeBy(() => select(tried, true).transform(frame))).toBe(0);
  const fails = () => expectError(() => select('int(s)', true).transform(frame), 'INVALID_VALUE');
  expect(errorsMadeBy(fails)).toBeGreaterThan(0);
});

test('the mode is on by default, follows its setter, and is kept through JSON', () => {
  const stage = new SQLTransformer({ statement: 'SELECT 1 / x AS y FROM __THIS__' });
  expectError(() => stage.transformRow({ x: 0 }), 'INVALID_VALUE', /Division by zero/);
  expect(stage.setAnsi(false).transformRow({ x: 0 })).toEqual({ y: null });
  expect(fromJSON(JSON.stringify(stage)).transformRow({ x: 0 })).toEqual({ y: null });
});

test('the mode holds in WHERE, in SET and for a null with no type', () => {
  const statement = 'SELECT *, size(a) AS n FROM __THIS__ WHERE int(s) > 0 |> SET s = s / 0';
  const stage = new SQLTransformer({ statement, ansi: false });
  expect(stage.transformRow({ s: 'x', a: null })).toBeNull();
  expect(stage.transformRow({ s: '1.5', a: null })).toEqual({ s: null, a: null, n: -1 });
});

test('a later item has every digit of a small decimal', () => {
  const stage = select('CAST(x AS DECIMAL(20,10)) AS small, string(small * 2) AS text');
  expect(stage.transformRow({ x: 1e-8 }).text).toBe('2.00E-8');
});

test.each(['(@ BETWEEN 0 AND 1)', '(@ <=> 1)'])(
  'the name of %s, which repeats its operand, stays short',
  (form) => {
    const nested = Array.from({ length: 28 }).reduce(
      (inner) => form.replace('@', form.includes('AND') ? `int(${inner})` : inner),
      'b',
    );
    expect(Object.keys(select(nested).transformRow({ b: true }))[0].length).toBeLessThan(3000);
  },
);

test('a word such as today is refused in a constant, and is no date in a column', () => {
  expectError(() => select("date('today')").transformRow({}), 'UNSUPPORTED');
  expect(select('date(s) AS y').transformRow({ s: 'today' })).toEqual({ y: null });
});

test("a result from a decimal column has the decimal's type, and not that of a double", () => {
  const decimals = DataFrame.fromRows([{ m: 99999999.99, f: 3 }], { m: 'decimal(10,2)', f: 'float' });
  const result = select('floor(m) AS a, f * floor(m) AS b, m DIV 2 AS c').transform(decimals);
  expect(result.dtypes.map(([, type]) => type)).toEqual(['double', 'double', 'bigint']);
  expect(result.toRows()).toEqual([{ a: 99999999, b: 299999997, c: 49999999 }]);
});
