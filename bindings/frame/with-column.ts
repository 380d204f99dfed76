import { checkColumnCount } from '../base/limits.js';
import { check, text } from '../base/validation.js';
import type { Table } from '../columns/table.js';
import { declaredField } from '../types/schema.js';
import { columnOf } from './from-rows.js';
import { rowEvaluator } from './lazy-rows.js';

export function withColumn(table: Table, givenName: unknown, compute: unknown, givenType: unknown): Table {
  const name = check('The column name', givenName, text);
  const declared = givenType === undefined ? undefined : declaredField(name, givenType);
  if (!table.has(name)) checkColumnCount(table.fields.length + 1);
  const evaluate = rowEvaluator(table, compute);
  const values = new Array<unknown>(table.rowCount);
  for (let row = 0; row < values.length; row++) values[row] = evaluate(row);
  return table.withColumns([columnOf(name, values, declared)]);
}
