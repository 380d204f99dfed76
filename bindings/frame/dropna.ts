import { checkOptions, integerIn, oneOf } from '../base/validation.js';
import { missingRows } from '../columns/missing.js';
import { rowsWhere } from '../columns/storage.js';
import type { Table } from '../columns/table.js';
import { columnNames, columnsOf, type Names } from './arguments.js';

export interface DropnaOptions {
  /** Whether a row goes if `any` of its cells is missing, which is the default, or only if `all` are. */
  how?: 'any' | 'all';
  /** The fewest cells that a row must have to stay. It overrides `how`. */
  thresh?: number;
  /** The columns to look at. The default is all. */
  subset?: Names;
}

export function dropna(table: Table, options: unknown): Table {
  const { how, thresh, subset } = checkOptions(options, {
    how: oneOf('any', 'all'),
    thresh: integerIn(0),
    subset: columnNames,
  });
  const columns = columnsOf(table, subset);
  const mostMissing = columns.length - (thresh ?? (how === 'all' ? 1 : columns.length));
  const missing = new Uint32Array(table.rowCount);
  for (const column of columns) for (const row of missingRows(column)) missing[row]++;
  const kept = new Uint8Array(table.rowCount);
  for (let row = 0; row < kept.length; row++) kept[row] = Number(missing[row] <= mostMissing);
  return table.keep(rowsWhere(kept));
}
