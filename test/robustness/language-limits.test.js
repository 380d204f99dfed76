// What SQL, formulas and patterns from a stranger may cost.
import { DataFrame, RegexTokenizer, RFormula, setLimits, SQLTransformer } from 'cinderml';
import { afterEach, describe, expect, test } from 'vitest';
import { expectError } from '../support/library.js';

const usual = setLimits({});
afterEach(() => void setLimits(usual));

const select = (items) => new SQLTransformer({ statement: `SELECT ${items} FROM __THIS__` });
const valueOf = (expression, row = {}) => select(`${expression} AS out`).transformRow(row).out;
const nested = (before, middle, after, depth) => before.repeat(depth) + middle + after.repeat(depth);
const pastLimit = (action, name) => expectError(action, 'TOO_LARGE', new RegExp(`setLimits\\({ ${name}`));
const numbered = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const frame = DataFrame.fromColumns({ x: [2, 3], y: [1, 0], s: ['ab', 'c'] });
const fit = (formula, table = frame) => new RFormula({ formula }).fit(table);
const tokensOf = (pattern, x) =>
  new RegexTokenizer({ inputCol: 'x', outputCol: 'y', pattern, gaps: false }).transformRow({ x }).y;

describe.each([3, 500])('with a nesting limit of %i', (nesting) => {
  test.each([
    ['(', ')', 2],
    ['abs(', ')', 2],
    ['+ ', '', 2],
    ['', '::double', 2],
    ['CASE WHEN true THEN ', ' END', 2],
    ['CASE ', ' WHEN 1 THEN 1 WHEN 2 THEN 2D END', 2],
    ['nullif(', ', 1)', 2],
    ['try_add(0, ', ')', 2],
    ["locate('a', 'bab', ", ')', 2],
    ['(', ' BETWEEN 1 AND 3)::int', 1, 2],
  ])('SQL takes %s x %s up to it', (before, after, value, levels = 1) => {
    setLimits({ nesting });
    const depth = Math.floor(nesting / levels);
    const stage = select(`${nested(before, 'x', after, depth)} AS out`);
    expect([stage.transform(frame).column('out').get(0), stage.transformRow({ x: 2 }).out]).toEqual([
      value,
      value,
    ]);
    for (const deeper of [depth + 1, 3000])
      pastLimit(() => select(nested(before, 'x', after, deeper)), 'nesting');
  });

  test('a formula takes brackets up to it', () => {
    setLimits({ nesting });
    expect(fit(`y ~ ${nested('(', 'x', ')', nesting)}`).resolvedFormula.terms).toEqual([['x']]);
    pastLimit(() => fit(`y ~ ${nested('(', 'x', ')', nesting + 1)}`), 'nesting');
  });

  test.each(['()', '[]'])('a pattern takes %s up to it', ([open, close]) => {
    setLimits({ nesting });
    expect(tokensOf(nested(open, 'a', close, nesting), 'aba')).toEqual(['a', 'a']);
    pastLimit(() => tokensOf(nested(open, 'a', close, nesting + 1), ''), 'nesting');
  });
});

test('every way to nest SQL is limited', () => {
  for (const [before, after] of [
    ['NOT ', ''],
    ['x IN (', ')'],
    ['x[', ']'],
    ['', '[0]'],
    ['1 = 1 | 1 ^ 1 & 1 + 1 * (', ')'],
  ])
    pastLimit(() => select(nested(before, 'x', after, 3000)), 'nesting');
});

describe('a long chain is not a deep one', () => {
  const names = numbered(5000, (i) => `c${i}`);
  const wide = DataFrame.fromColumns(Object.fromEntries(names.map((name, i) => [name, Float64Array.of(i)])));

  test('in SQL', () => {
    const [row] = select(`${names.join(' + ')} AS sum, ${names.join(' = 7 OR ')} = 7 AS has`)
      .transform(wide)
      .toRows();
    expect(row).toEqual({ sum: 12_497_500, has: true });
    expect(valueOf(names.map(() => 's').join(' || '), { s: 'ab' })).toBe('ab'.repeat(5000));
    expect(valueOf(`x IN (${[...names.keys()]})`, { x: 4999 })).toBe(true);
  });

  test('where it has the name, types, nulls and errors of a short one', () => {
    const sum = ' + 1'.repeat(20);
    expect(select(`x${sum}`).transform(frame).columns).toEqual([nested('(', 'x', ' + 1)', 20)]);
    expect(valueOf(`string(int(x)${sum} + 0.50${sum})`, { x: 2 })).toBe('42.50');
    expect(valueOf(`x${sum} + y${sum}`, { x: 2, y: null })).toBe(null);
    const quotient = `1 / x${' / 1'.repeat(20)} / y`;
    expect(valueOf(quotient, { x: 0, y: null })).toBe(null);
    expectError(
      () => select(quotient.replace('x', 'y')).transform(DataFrame.fromColumns({ y: [1, 0] })),
      'INVALID_VALUE',
      /row 1/,
    );
  });

  test('in a formula', () => {
    expect(fit(`~ ${names.join(' + ')}`, wide).resolvedFormula.terms).toHaveLength(5000);
    expect(fit(`~ ${names.map(() => 'x').join(':')}`).resolvedFormula.terms).toEqual([['x']]);
  });
});

describe('the text that SQL holds', () => {
  test('is limited in a value', () => {
    setLimits({ allocationBytes: 2000 });
    expect(valueOf('repeat(s, 500)', { s: 'ab' })).toHaveLength(1000);
    pastLimit(() => valueOf('repeat(s, 501)', { s: 'ab' }), 'allocationBytes');
  });

  test('is limited over the rows and columns of a table, and counted anew for each call', () => {
    setLimits({ allocationBytes: 1200 });
    const stage = select('repeat(s, 100) AS a, repeat(s, 100) AS b');
    for (let call = 0; call < 3; call++) {
      expect(stage.transform(frame).count()).toBe(2);
      expect(stage.transformRow({ s: 'abc' }).b).toHaveLength(300);
      pastLimit(() => stage.transform(frame.union(frame)), 'allocationBytes');
      pastLimit(() => stage.transformRow({ s: 'abcd' }), 'allocationBytes');
    }
  });

  test.each([
    "lpad(s, 2000000000, 'x')",
    `s AS a0, ${numbered(60, (i) => `a${i} || a${i} AS a${i + 1}`)}`,
    `repeat(s, 9999) AS a, ${numbered(200, (i) => `upper(a) AS a${i}`)}`,
    `concat_ws('', ${numbered(200, () => 'repeat(s, 9999)')})`,
    nested('replace(', 's', ", 'a', 'aaaa')", 40),
    "regexp_replace(repeat(s, 9999), '.+', repeat('$0', 9999))",
    "size(split(repeat(s, 99999), ''))",
    'reverse(repeat(s, 99999))',
    "s LIKE repeat('%', 99999)",
  ])('is limited in statement %#', (items) => {
    setLimits({ allocationBytes: 2 ** 20 });
    pastLimit(() => select(items).transform(frame), 'allocationBytes');
  });

  test('never passes what a runtime allows a string', () => {
    expectError(() => valueOf("repeat('ab', 400000000)"), 'TOO_LARGE');
  });
});

test('many stars make no more than the most columns', () => {
  setLimits({ columns: 10 });
  pastLimit(() => select('x, *, *, *, *').transform(frame), 'columns');
});

test("SQL's functions of long text are quick", () => {
  expect(valueOf(`s LIKE '${'%a'.repeat(40)}b'`, { s: 'a'.repeat(200) })).toBe(false);
  expect(valueOf("repeat('a', 200000) LIKE repeat('_a', 100000)")).toBe(true);
  expect(valueOf("translate(repeat('a', 300000), repeat('b', 300000) || 'a', '')")).toBe('');
  expect(valueOf("btrim(repeat('a', 300000), repeat('b', 300000) || 'a')")).toBe('');
  expect(valueOf("try_cast(repeat('7', 9000000) AS BIGINT)")).toBe(null);
  expect(valueOf("CAST(repeat('0', 999) || '.12' || repeat('5', 999) AS DECIMAL(3, 3))")).toBe(0.126);
  expect(valueOf("length(regexp_replace('a', '(a)', '$' || repeat('1', 300000)))")).toBe(300_000);
});

describe("a formula's expansion", () => {
  test.each([
    '(x + s)^999999999999',
    `x${'*x'.repeat(99)}`,
    `.${':.'.repeat(999)}`,
    `.${' + .'.repeat(999)}`,
  ])('is limited in formula %#', (terms) => {
    setLimits({ allocationBytes: 2 ** 20 });
    pastLimit(() => fit(`y ~ ${terms}`), 'allocationBytes');
  });

  test('is limited over the rows of a table', () => {
    const table = (rows) =>
      DataFrame.fromColumns(Object.fromEntries([...'abcd'].map((name) => [name, new Float64Array(rows)])));
    const model = fit('~ .^2', table(1));
    setLimits({ allocationBytes: 6 * 8 * 1000 });
    expect(model.transform(table(10)).count()).toBe(10);
    expectError(() => model.transform(table(1001)), 'TOO_LARGE', /6 interactions in 1001 rows/);
  });
});

describe('a pattern', () => {
  test('is limited by what it takes to compile', () => {
    setLimits({ allocationBytes: 2 ** 20 });
    expect(tokensOf('\\p{L}'.repeat(7), 'abcdefgh')).toEqual(['abcdefg']);
    pastLimit(() => tokensOf('\\p{L}'.repeat(8), ''), 'allocationBytes');
    pastLimit(() => tokensOf(`(?iu)[${'a-\\u0400'.repeat(999)}]`, ''), 'allocationBytes');
  });

  test('is not run when it is set', () => {
    const pattern = `${'(?:|)'.repeat(99)}(?!)`;
    expect(new RegexTokenizer({ pattern }).getPattern()).toBe(pattern);
  });

  test('that is too much for the engine is refused', () => {
    const [pattern, s] = ['^(?:(a)|b)*$', 'a'.repeat(1e7)];
    expectError(() => tokensOf(pattern, s), 'TOO_LARGE', /more memory/);
    expectError(() => valueOf(`s RLIKE '${pattern}'`, { s }), 'TOO_LARGE', /more memory/);
  });
});

describe("the names of Object's members are ordinary", () => {
  const row = JSON.parse('{"__proto__": 1, "constructor": 2}');

  test('in SQL', () => {
    const stage = select(
      'constructor AS __proto__, __proto__ + 5 AS constructor, 3 AS toString, toString AS valueOf',
    );
    const expected = [
      ['__proto__', 2],
      ['constructor', 6],
      ['toString', 3],
      ['valueOf', 3],
    ];
    expect(Object.entries(stage.transformRow(row))).toEqual(expected);
    expect(Object.entries(stage.transform(DataFrame.fromRows([row])).toRows()[0])).toEqual(expected);
    for (const name of Object.keys(row)) {
      expectError(() => valueOf(name, { x: 1 }), 'MISSING_COLUMN');
      expectError(() => valueOf(`${name}(1)`), 'UNSUPPORTED', /The function/);
      expectError(() => valueOf(`1::${name}`), 'UNSUPPORTED', /The type/);
    }
  });

  test('in a formula', () => {
    const { features, label } = fit('constructor ~ .', DataFrame.fromRows([row])).transformRow(row);
    expect([features.toArray(), label]).toEqual([[1], 2]);
    expectError(() => fit('y ~ constructor'), 'MISSING_COLUMN');
  });

  test('in a pattern', () => {
    expect(tokensOf('(?<constructor>.)\\k<constructor>', 'abbc')).toEqual(['bb']);
    for (const pattern of ['\\k<__proto__>', '\\k<constructor>', '\\p{constructor}', '\\p{__proto__}'])
      expectError(() => tokensOf(pattern, ''), 'INVALID_PARAM');
  });
});
