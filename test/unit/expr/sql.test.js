// What the fixtures cannot show: refusals, limits, untyped rows, and tables longer than a block.
import { DataFrame, fromJSON, Pipeline, SQLTransformer } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { expectError } from '../../support/library.js';

const sql = (statement) => new SQLTransformer({ statement });
const select = (items) => sql(`SELECT ${items} FROM __THIS__`);
const valueOf = (expression, row = {}) => select(`${expression} AS out`).transformRow(row).out;

describe('a statement that cannot be run is refused when it is set', () => {
  test.each([
    ['SELECT * FROM __THIS__ a JOIN __THIS__ b ON a.x = b.x', /join/],
    ['SELECT * FROM __THIS__ LEFT JOIN other', /join/],
    ['SELECT * FROM __THIS__, other', /join/],
    ['SELECT count(*) FROM __THIS__', /aggregate "count"/],
    ['SELECT x FROM __THIS__ WHERE x > 1 GROUP BY x', /GROUP BY/],
    ['SELECT x FROM __THIS__ ORDER BY x', /ORDER BY/],
    ['SELECT x FROM __THIS__ LIMIT 1', /LIMIT/],
    ['SELECT DISTINCT x FROM __THIS__', /DISTINCT/],
    ['SELECT rank() OVER (ORDER BY x) FROM __THIS__', /window/],
    ['SELECT x FROM (SELECT * FROM __THIS__)', /subquery/],
    ['SELECT x FROM __THIS__ WHERE x IN (SELECT 1)', /subquery/],
    ['WITH t AS (SELECT 1) SELECT * FROM t', /WITH/],
    ['SELECT sqr(x) FROM __THIS__', /"sqr".*Did you mean "sqrt"/],
    ['SELECT constructor(x) FROM __THIS__', /"constructor"/],
    ['SELECT sqrt(x, 2) FROM __THIS__', /sqrt takes 1/],
    ['SELECT CAST(x AS TINYINT) FROM __THIS__', /"tinyint"/],
    ['SELECT x + INTERVAL 1 DAY FROM __THIS__', /INTERVAL/],
    ["SELECT x LIKE ANY ('a') FROM __THIS__", /LIKE ANY/],
    ["SELECT '${env:HOME}' FROM __THIS__", /variable/],
  ])('%s', (statement, pattern) => {
    expectError(() => sql(statement), 'UNSUPPORTED', pattern);
    expectError(() => new SQLTransformer().setStatement(statement), 'UNSUPPORTED', pattern);
  });

  test.each([
    ['', /Expected SELECT, at the end/],
    ['SELECT x, FROM __THIS__', /Expected an expression, at character 11/],
    ['SELECT (x FROM __THIS__', /Expected \)/],
    ["SELECT 'x FROM __THIS__", /never closed/],
    ['SELECT x /* FROM __THIS__', /never closed/],
    ['SELECT größe FROM __THIS__', /back quotes/],
    ['SELECT x FROM people', /Write FROM __THIS__/],
    ['SELECT 1e999 FROM __THIS__', /does not fit/],
    ["SELECT DATE '2023-02-29' FROM __THIS__", /not a valid date/],
  ])('%s', (statement, pattern) => expectError(() => sql(statement), 'INVALID_PARAM', pattern));

  test('a saved statement is checked too', () => {
    const saved = { ...select('x').toJSON(), params: { statement: 'SELECT sum(x) FROM __THIS__' } };
    expect(() => fromJSON(saved)).toThrow(/aggregate "sum"/);
  });
});

describe('types that no column has', () => {
  test('a decimal is exact until it becomes the nearest double', () => {
    const frame = DataFrame.fromRows([{ i: 3 }], { i: 'int' });
    const result = select('i * 0.1 AS x, x * 3 AS y, i / 7.0 AS z, NULL AS nothing').transform(frame);
    expect(result.toRows()).toEqual([{ x: 0.3, y: 0.9, z: 0.428571, nothing: null }]);
    expect(result.dtypes.map(([, type]) => type)).toEqual(['double', 'double', 'double', 'double']);
  });

  test("a row's null goes with any type", () => {
    const stage = select("coalesce(s, t) AS c, s = 'x' AS e, a + b AS n, if(a > 0 OR f, 1, 2) AS k");
    const nulls = { s: null, t: 'y', a: null, b: null, f: null };
    const expected = { c: 'y', e: null, n: null, k: 2 };
    expect(stage.transformRow(nulls)).toEqual(expected);
    expect(stage.transformRow({ s: 'x', t: 'y', a: 1, b: 2, f: false })).toEqual({
      c: 'x',
      e: true,
      n: 3,
      k: 1,
    });
    expect(stage.transformRow(nulls)).toEqual(expected);
  });

  test('text that only Spark can read is not taken for bad text', () => {
    expectError(() => valueOf("TRY_CAST('2020-01-01 1:2:3 Europe/Paris' AS TIMESTAMP)"), 'UNSUPPORTED');
    expectError(() => valueOf("TRY_CAST('0x1p3' AS DOUBLE)"), 'UNSUPPORTED');
  });
});

describe('columns', () => {
  test('those that pass through share their storage', () => {
    const frame = DataFrame.fromColumns({ a: Float64Array.of(1, 2) });
    expect(select('*, a + 1 AS b').transform(frame).column('a')).toBe(frame.column('a'));
    expect(select('A AS b').transform(frame).column('b')).toBe(frame.column('a'));
  });

  test("a row's other keys pass through a leading *", () => {
    const extra = new Map();
    expect(select('*, a * 2 AS b').transformRow({ a: 1, extra })).toEqual({ a: 1, extra, b: 2 });
  });

  test('names are neither repeated nor guessed', () => {
    expectError(() => select('*, a + 1 AS a').transformRow({ a: 1 }), 'DUPLICATE_COLUMN');
    expectError(() => valueOf('a', { a: 1, A: 2 }), 'DUPLICATE_COLUMN', /ignores case/);
    expectError(() => valueOf('a.b', { 'a.b': 1 }), 'MISSING_COLUMN', /back quotes/);
    expect(valueOf('__proto__ + constructor', JSON.parse('{"__proto__": 1, "constructor": 2}'))).toBe(3);
  });
});

describe('a table of several blocks', () => {
  const doubles = [1.5, -0, null, NaN, Infinity, -2.25, 0, 7, 1e300, 3, 0.1];
  const rows = Array.from({ length: 2500 }, (_, row) => ({
    a: doubles[row % doubles.length],
    i: row % 13 === 0 ? null : (row % 7) - 3,
    l: row % 17 === 0 ? 2n ** 60n + 1n : row,
  }));
  const frame = DataFrame.fromRows(rows, { a: 'double', i: 'int', l: 'bigint' });

  test.each([
    'a * 2 - i / 4',
    'CASE WHEN i = 0 THEN -0D WHEN a > 1 THEN a / i ELSE a END',
    'a >= i OR i IS NULL AND NOT a = 0',
    'i * 0 + l * i',
    'try_multiply(i, 1000000000)',
    'a * 0.5 + (l & i)',
    'coalesce(sqrt(a), i * 0.1)',
  ])('gives the same as its rows for %s', (expression) => {
    const model = new Pipeline({ stages: [sql(`SELECT ${expression} AS y FROM __THIS__ WHERE a <> 7`)] }).fit(
      frame,
    );
    expect(model.transform(frame).toRows()).toEqual(rows.flatMap((row) => model.transformRow(row) ?? []));
  });

  test('an error gives the expression, and the row as it was before WHERE', () => {
    const stage = sql('SELECT 1 / (l - 2001) FROM __THIS__ WHERE l > 5');
    expectError(() => stage.transform(frame), 'INVALID_VALUE', /row 2001: In .*l - 2001.*Division by zero/);
  });
});
