import type { Table } from '../columns/table.js';
import { type Cell, type Row, setCell } from '../types/data-type.js';
import { isVector } from '../types/vector.js';
import { toRows } from './to-rows.js';

/** What JSON has no number for becomes text, as Spark writes NaN, so that it neither throws nor turns to null. */
function jsonCell(cell: Cell | readonly number[]): unknown {
  if (typeof cell === 'bigint' || (typeof cell === 'number' && !Number.isFinite(cell))) return String(cell);
  if (Array.isArray(cell)) return cell.map(jsonCell);
  if (cell instanceof Date) return cell.toISOString();
  return isVector(cell) ? { ...cell, values: jsonCell(cell.values) } : cell;
}

export function toJsonRows(table: Table): Row[] {
  const rows = toRows(table);
  for (const name of table.names) for (const row of rows) setCell(row, name, jsonCell(row[name]));
  return rows;
}
