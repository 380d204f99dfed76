import { CinderError, quote, within } from '../base/errors.js';
import { checkAllocation, checkColumnCount } from '../base/limits.js';
import { check, isRecord, rule } from '../base/validation.js';
import { convertColumn, plainColumn } from '../columns/build-column.js';
import type { Column } from '../columns/column.js';
import { type NamedColumn, Table } from '../columns/table.js';
import { cellIn, type Row } from '../types/data-type.js';
import type { Field } from '../types/field.js';
import { inferColumnType } from '../types/infer-type.js';
import { wrongCell } from '../types/js-values.js';
import { conversionFor, fitsType } from '../types/logical-type.js';
import { checkSchema } from '../types/schema.js';

function decimalColumn(field: Field, values: ArrayLike<unknown>): Column {
  const [convert, fits] = [conversionFor(field), fitsType(field.logicalType!)];
  return convertColumn('double', values, (value) => {
    const cell = convert(value);
    if (cell !== undefined && fits(cell as number)) return cell;
    throw wrongCell(value, field.logicalType!);
  });
}

/** A column of a user's values. Unless its type is declared it is inferred, and a column of nothing but nulls is double. */
export function columnOf(name: string, values: ArrayLike<unknown>, declared?: Field): NamedColumn {
  const type = declared?.type;
  const column = within({ column: name }, () =>
    declared?.logicalType
      ? decimalColumn(declared, values)
      : (plainColumn(values, type) ?? convertColumn(type ?? inferColumnType(values) ?? 'double', values)),
  );
  return [name, column, declared ?? { isInferred: true }];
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
  const valuesOf = (name: string): unknown[] => rows.map((each) => cellIn(each, name));
  const named = names.map((name, i) => columnOf(name, valuesOf(name), declared?.[i]));
  return Table.of(named, rows.length);
}
