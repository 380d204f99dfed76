import { DataFrame, Pipeline, SQLTransformer } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { castFunction, cellCast } from '../../../bindings/types/cast.js';
import { expectError, frameOf } from '../../support/library.js';

const utc = (text) => new Date(`${text}Z`);
const DAY = utc('2024-01-05T00:00');

describe('a cell that is put in a column of another type', () => {
  test.each([
    [' 12 ', 'string', 'int', 12],
    ['9007199254740993', 'string', 'bigint', 9007199254740993n],
    ['1e3', 'string', 'double', 1000],
    ['-Infinity', 'string', 'double', -Infinity],
    ['0.1', 'string', 'float', Math.fround(0.1)],
    ['Yes', 'string', 'boolean', true],
    ['0', 'string', 'boolean', false],
    ['2024-1-5', 'string', 'date', DAY],
    ['2024-01-05 23:59:59', 'string', 'date', DAY],
    ['2024-01-05T01:30:00+01:30', 'string', 'timestamp', DAY],
    [-2.9, 'double', 'int', -2],
    [2, 'double', 'string', '2.0'],
    [1e7, 'double', 'string', '1.0E7'],
    [2, 'int', 'string', '2'],
    [-1, 'int', 'boolean', true],
    [true, 'boolean', 'double', 1],
    [false, 'boolean', 'string', 'false'],
    [DAY, 'date', 'string', '2024-01-05'],
    [DAY, 'date', 'timestamp', DAY],
    [utc('1969-12-31T12:00'), 'timestamp', 'date', utc('1969-12-31T00:00')],
    [['1', null], 'array<string>', 'array<int>', [1, null]],
    [null, 'string', 'date', null],
  ])('%o, from %s to %s, is %o', (cell, from, to, expected) => {
    expect(cellCast(from, to)(cell)).toStrictEqual(expected);
  });

  test.each([
    ['1.5', 'string', 'int'],
    ['', 'string', 'double'],
    ['maybe', 'string', 'boolean'],
    ['2023-02-29', 'string', 'date'],
    ['2024-01-05 24:00:00', 'string', 'timestamp'],
    [2 ** 31, 'double', 'int'],
    [NaN, 'double', 'bigint'],
    [60, 'int', 'timestamp'],
    [DAY, 'timestamp', 'double'],
    [[1], 'array<double>', 'double'],
  ])('%o, from %s to %s, is refused', (cell, from, to) => {
    expectError(() => cellCast(from, to)(cell), 'INVALID_VALUE', new RegExp(`cannot be cast to ${to}`));
  });
});

describe('an explicit cast', () => {
  test('takes a number as seconds, and the reverse', () => {
    expect(castFunction('double', 'timestamp')(1.5)).toBe(1500);
    expect(castFunction('timestamp', 'double')(-1500)).toBe(-1.5);
    expect(castFunction('timestamp', 'int')(-1500)).toBe(-2);
  });

  test('rounds to a decimal half up, and cuts to a whole number', () => {
    expect(Number(castFunction('string', 'decimal(4,1)')('-1.25'))).toBe(-13);
    expect(Number(castFunction('decimal(4,2)', 'decimal(4,1)')(125))).toBe(13);
    expect(Number(castFunction('decimal(4,2)', 'int')(199))).toBe(1);
  });

  test.each([
    ['int', 'date'],
    ['date', 'int'],
    ['vector', 'string'],
    ['double', 'vector'],
  ])('from %s to %s does not exist', (from, to) => {
    expect(castFunction(from, to)).toBeUndefined();
  });
});

describe('SQL and union', () => {
  const bySql = (text, type) =>
    new SQLTransformer({ statement: `SELECT CAST(x AS ${type}) AS x FROM __THIS__` }).transform(
      DataFrame.fromColumns({ x: [text] }),
    );
  const byFillna = (text, type) => frameOf({ schema: [['x', type]], rows: [[null]] }).fillna({ x: text });
  const byUnion = (text, type) =>
    frameOf({ schema: [['x', type]], rows: [] }).union(DataFrame.fromColumns({ x: [text] }));

  test.each([
    ['2024-1-5', 'date', DAY],
    [' 2024-01-05T10:00 ', 'date', DAY],
    ['2024-01-05T23:02:03-05:00', 'date', DAY],
    ['2024', 'date', utc('2024-01-01T00:00')],
    ['2024-1-5 1:2:3.5', 'timestamp', utc('2024-01-05T01:02:03.500')],
    ['+7', 'bigint', 7],
    ['1.5d', 'double', 1.5],
    ['y', 'boolean', true],
  ])('both read %j as a %s, as fillna does', (text, type, x) => {
    for (const frame of [bySql(text, type), byUnion(text, type), byFillna(text, type)])
      expect([frame.dtypes, frame.toRows()]).toEqual([[['x', type]], [{ x }]]);
  });

  test('a row and a declared column take the day that text spells, as the cast does', () => {
    const rows = [{ x: '2024-01-05T23:02:03-05:00' }];
    expect(DataFrame.fromRows(rows, { x: 'date' }).toRows()).toEqual([{ x: DAY }]);
    const stage = new SQLTransformer({ statement: 'SELECT x AS y FROM __THIS__' });
    const model = new Pipeline({ stages: [stage] }).fit(DataFrame.fromRows(rows, { x: 'date' }));
    expect(model.transformRow(rows[0])).toEqual({ y: DAY });
  });

  test.each([
    ['2024-2-30', 'date'],
    ['5/1/2024', 'date'],
    ['1.5', 'bigint'],
  ])('both refuse %j as a %s', (text, type) => {
    for (const read of [bySql, byUnion]) expectError(() => read(text, type), 'INVALID_VALUE', RegExp(text));
  });
});
