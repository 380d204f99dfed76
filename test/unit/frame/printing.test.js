// What Spark also prints is in the DataFrame fixtures.
import { inspect } from 'node:util';
import { DataFrame, Vectors } from 'cinderml';
import { expect, test, vi } from 'vitest';
import { expectError } from '../../support/library.js';

const frame = DataFrame.fromColumns({ age: [30, null], name: ['Ada', 'Bo'] });

test('show and printSchema log their strings', () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  frame.show(1, { truncate: 2 });
  frame.printSchema();
  expect(log.mock.calls).toEqual([[frame.showString(1, { truncate: 2 })], [frame.schemaString()]]);
  log.mockRestore();
});

test('show escapes what could drive a terminal', () => {
  const shown = DataFrame.fromColumns({ '\x1b[2J': ['\x9b1m\0'] }).showString();
  expect(shown).toContain('|     \\u001b[2J|');
  expect(shown).toContain('|\\u009b1m\\u0000|');
});

test('show refuses bad arguments', () => {
  for (const args of [[-1], ['5'], [5, false], [5, { truncate: -1 }], [5, { vertical: true }]]) {
    expectError(() => frame.showString(...args), 'INVALID_ARGUMENT', /^show: /);
  }
});

test('a console gets a headline and the top left corner', () => {
  expect(`${frame}`).toBe('DataFrame[age: double, name: string] with 2 rows');
  expect(inspect(frame)).toBe(`${frame}\n${frame.showString().trimEnd()}`);
  const columns = Array.from({ length: 100 }, (_, i) => [`c${i}`, new Int32Array(1000)]);
  const large = inspect(DataFrame.fromColumns(Object.fromEntries(columns)));
  expect(large).toMatch(/c11: int, and 88 more\] with 1000 rows\n[^]*only showing top 10 rows$/);
  expect(large).not.toContain('c12');
});

test('JSON has the rows, and text for the numbers that it lacks', () => {
  const odd = DataFrame.fromRows([
    { x: NaN, id: 2n ** 60n, at: new Date(0), v: Vectors.sparse(2, [1], [Infinity]), list: [1, NaN] },
  ]);
  expect(JSON.parse(JSON.stringify(frame))).toEqual(frame.toRows());
  expect(JSON.parse(JSON.stringify(odd))).toEqual([
    {
      x: 'NaN',
      id: '1152921504606846976',
      at: '1970-01-01T00:00:00.000Z',
      v: { size: 2, indices: [1], values: ['Infinity'] },
      list: [1, 'NaN'],
    },
  ]);
});
