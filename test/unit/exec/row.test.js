import { Bucketizer } from 'cinderml';
import { expect, test } from 'vitest';
import { expectError } from '../../support/library.js';

test('rows of different shapes each keep their own keys through one stage', () => {
  const stage = new Bucketizer({ inputCol: 'x', outputCol: 'y', splits: [0, 1, 2] });
  const rows = [
    { id: 1, x: 1 },
    { x: 1 },
    { x: 1, id: 2 },
    { id: 3, x: 1, more: 'a' },
    JSON.parse('{"__proto__": 4, "x": 1}'),
    Object.assign(Object.create(null), { id: 5, x: 1 }),
  ];
  for (const first of rows) {
    stage.setOutputCol('y').transformRow(first);
    for (const row of rows)
      expect(Object.entries(stage.transformRow(row))).toEqual([...Object.entries(row), ['y', 1]]);
    expectError(() => stage.transformRow({ id: 1 }), 'MISSING_COLUMN');
    expectError(() => stage.transformRow({ id: 1, x: 1, y: 0 }), 'DUPLICATE_COLUMN');
  }
});
