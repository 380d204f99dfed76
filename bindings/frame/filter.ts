import { CinderError } from '../base/errors.js';
import { rowsWhere } from '../columns/storage.js';
import type { Table } from '../columns/table.js';
import { rowEvaluator } from './lazy-rows.js';

export function filter(table: Table, predicate: unknown): Table {
  const evaluate = rowEvaluator(table, predicate);
  const kept = new Uint8Array(table.rowCount);
  for (let row = 0; row < kept.length; row++) {
    const result = evaluate(row);
    if (result instanceof Promise) {
      const reason = 'The function gave a Promise, which would keep every row. It must not be async.';
      throw new CinderError('INVALID_ARGUMENT', reason);
    }
    if (result) kept[row] = 1;
  }
  return table.keep(rowsWhere(kept));
}
