import { within } from '../../base/errors.js';
import { formatDouble } from '../../base/format-number.js';
import { checkOptions, flag } from '../../base/validation.js';
import type { Column } from '../../columns/column.js';
import { StringColumn } from '../../columns/string-column.js';
import type { Table } from '../../columns/table.js';
import { type DataFrame, tableOf } from '../../frame/data-frame.js';
import { type Cell, type DataType, elementType, isArrayType } from '../../types/data-type.js';
import { formatCell } from '../../types/format-cell.js';
import type { Vector } from '../../types/vector.js';
import { decimalWriter } from '../decimal-cells.js';
import { DENSE, SPARSE } from '../structs.js';
import { joinChunks, lineChunks } from '../text/text-chunks.js';

export interface WriteJsonLinesOptions {
  /** Whether to leave a null's member out, as Spark does. A column of nothing but nulls is then lost. */
  ignoreNullFields?: boolean;
}

/** JSON has no NaN or infinity, so they go in quotes. */
function doubleJson(value: number): string {
  return Number.isFinite(value) ? formatDouble(value) : `"${value}"`;
}

function vectorJson({ size, indices, values }: Vector): string {
  const layout = indices ? `${SPARSE},"size":${size},"indices":[${indices.join(',')}]` : DENSE;
  return `{"type":${layout},"values":[${values.map(doubleJson).join(',')}]}`;
}

export function cellJson(cell: Cell, type: DataType): string {
  if (cell === null) return 'null';
  if (type === 'string' || type === 'timestamp') return JSON.stringify(cell);
  if (typeof cell === 'number' && (type === 'double' || !Number.isFinite(cell))) return doubleJson(cell);
  if (type === 'vector') return vectorJson(cell as Vector);
  if (type === 'date') return `"${formatCell(cell, type)}"`;
  if (!isArrayType(type)) return formatCell(cell, type);
  const itemType = elementType(type);
  return `[${(cell as Cell[]).map((item) => cellJson(item, itemType)).join(',')}]`;
}

/** Rows are taken this many at a time, so that text is decoded in batches and not cached by the table. */
const BATCH_ROWS = 4096;

/** Gives the cell of each row, when asked for the rows in order. */
function cellsOf(column: Column): (row: number) => Cell {
  if (!(column instanceof StringColumn)) return (row) => column.cellAt(row);
  let batch: readonly Cell[] = [];
  return (row) => {
    if (row % BATCH_ROWS === 0)
      batch = column.slice(row, Math.min(row + BATCH_ROWS, column.length)).strings();
    return batch[row % BATCH_ROWS];
  };
}

export function jsonLinesChunks(table: Table, options?: WriteJsonLinesOptions): Iterable<string> {
  const { fields, columns, rowCount } = table;
  const { ignoreNullFields } = checkOptions(options, { ignoreNullFields: flag });
  const members = fields.map(({ name, type }, i) => ({
    key: `${JSON.stringify(name)}:`,
    type,
    asDecimal: decimalWriter(fields[i]),
    nextCell: cellsOf(columns[i]),
  }));
  return lineChunks(rowCount, (row) => {
    let line = '';
    for (const { key, type, asDecimal, nextCell } of members) {
      const cell = nextCell(row);
      if (cell === null && ignoreNullFields) continue;
      const decimal = cell === null ? undefined : asDecimal?.(cell);
      line += `${line && ','}${key}${decimal ?? cellJson(cell, type)}`;
    }
    return `{${line}}`;
  });
}

/** A JSON object for each row, a line each, with values written as Spark writes them. */
export function writeJsonLines(frame: DataFrame, options?: WriteJsonLinesOptions): string {
  return within({ source: 'writeJsonLines' }, () => joinChunks(jsonLinesChunks(tableOf(frame), options)));
}
