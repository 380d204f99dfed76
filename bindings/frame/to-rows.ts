import type { Table } from '../columns/table.js';
import { type Row, setCell } from '../types/data-type.js';

export function toRows({ fields, columns, rowCount }: Table): Row[] {
  const cells = columns.map((column) => column.toArray());
  const rows = new Array<Row>(rowCount);
  for (let i = 0; i < rowCount; i++) {
    const row: Row = {};
    for (let position = 0; position < fields.length; position++) {
      setCell(row, fields[position].name, cells[position][i]);
    }
    rows[i] = row;
  }
  return rows;
}
