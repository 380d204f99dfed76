import { CinderError, quote, within } from '../base/errors.js';
import { checkAllocation, checkColumnCount } from '../base/limits.js';
import { check, isRecord, rule } from '../base/validation.js';
import { convertColumn, plainColumn } from '../columns/build-column.js';
import type { Column } from '../columns/column.js';
import { Table } from '../columns/table.js';
import { cellIn, type DataType, type Row } from '../types/data-type.js';
import { inferColumnType } from '../types/infer-type.js';
import { checkSchema } from '../types/schema.js';

/** A column of a user's values. Without a type it is inferred, and a column of nothing but nulls is double. */
export function columnOf(name: string, values: ArrayLike<unknown>, type?: DataType): Column {
  return within(
    { column: name },
    () => plainColumn(values, type) ?? convertColumn(type ?? inferColumnType(values) ?? 'double', values),
  );
}

function namesIn(rows: readonly Row[]): string[] {
  const names = new Set<string>();
  let cells = 0;
  for (const row of rows) {
    const keys = Object.keys(row);
    for (const name of keys) names.add(name);
    checkColumnCount(names.size);
    cells += keys.length;
  }
  // Rows that each have keys of their own make a table of the square of their number.
  checkAllocation(`${rows.length} rows of ${names.size} columns`, 8 * rows.length * names.size, 8 * cells);
  return [...names];
}

export function fromRows(given: unknown, schema?: unknown): Table {
  const rows = check('The rows', given, rule<Row[]>('an array of objects', Array.isArray));
  const row = rows.findIndex((each) => !isRecord(each));
  if (row >= 0) {
    const reason = `A row must be an object such as {age: 30}, but this is ${quote(rows[row])}.`;
    throw new CinderError('INVALID_ARGUMENT', reason, { row });
  }
  const declared = schema === undefined ? undefined : checkSchema(schema);
  const names = declared?.map(({ name }) => name) ?? namesIn(rows);
  checkColumnCount(names.length);
  const columns = names.map((name, i) =>
    columnOf(
      name,
      rows.map((each) => cellIn(each, name)),
      declared?.[i].type,
    ),
  );
  const fields = declared ?? names.map((name, i) => ({ name, type: columns[i].type, isInferred: true }));
  return new Table(fields, columns, rows.length);
}
