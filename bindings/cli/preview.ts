import { CinderError } from '../base/errors.js';
import type { Table } from '../columns/table.js';
import { DataFrame } from '../frame/data-frame.js';
import type { Transformer } from '../ml/stage/transformer.js';
import type { Cell, DataType } from '../types/data-type.js';
import { formatCell } from '../types/format-cell.js';
import type { Vector } from '../types/vector.js';
import { alignColumns, counted, truncate } from './layout.js';
import { resultColumns } from './results.js';

const ROWS = 5;
const COLUMNS = 4;
const SLOTS = 16;
const WIDTH = 72;

const short = (value: number): string => String(Number(value.toPrecision(3)));

function cellText(cell: Cell, type: DataType): string {
  if (cell === null || type !== 'vector') return formatCell(cell, type);
  const { indices, values } = cell as Vector;
  const shown = Array.from(
    values.slice(0, SLOTS),
    (value, i) => (indices ? `${indices[i]}: ` : '') + short(value),
  );
  if (values.length > SLOTS) shown.push('…');
  return indices ? `{${shown.join(', ')}}` : `[${shown.join(', ')}]`;
}

/** What a model adds to a table's first rows. */
export function previewLines(model: Transformer, table: Table): string[] {
  const head = table.slice(0, Math.min(ROWS, table.rowCount));
  try {
    const select = resultColumns(model, head)
      .filter((name) => !head.has(name))
      .slice(-COLUMNS);
    if (select.length === 0) return [];
    const result = model.transform(new DataFrame(head), { select }).table;
    const heading = select.map((name) => {
      const { firstSize } = result.field(name);
      return firstSize === undefined ? name : `${name} (${counted(firstSize, 'slot')})`;
    });
    const rows = Array.from({ length: result.rowCount }, (_, row) =>
      result.columns.map((column) => truncate(cellText(column.cellAt(row), column.type), WIDTH)),
    );
    return ['', ...alignColumns([heading, ...rows])];
  } catch (error) {
    // A fit does not run the stages after its last estimator, so their errors show only now.
    if (!(error instanceof CinderError)) throw error;
    return [`But the model fails on the first rows. ${error.message}`];
  }
}
