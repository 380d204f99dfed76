import { CinderError, quote, within } from '../base/errors.js';
import { checkAllocation, checkColumnCount } from '../base/limits.js';
import { check, isRecord, rule, text } from '../base/validation.js';
import { convertColumn, plainColumn } from '../columns/build-column.js';
import type { Column } from '../columns/column.js';
import { Table } from '../columns/table.js';
import { cellIn, type DataType, dataType, type Row } from '../types/data-type.js';
import { inferColumnType } from '../types/infer-type.js';

/** Column names and types, as `[name, type]` pairs or as `{name: type}`. */
export type Schema = readonly (readonly [string, DataType])[] | Readonly<Record<string, DataType>>;

export function checkSchema(schema: unknown): [string, DataType][] {
  const pairs: unknown = isRecord(schema) ? Object.entries(schema) : schema;
  if (!Array.isArray(pairs) || pairs.findIndex((pair) => !Array.isArray(pair) || pair.length !== 2) >= 0) {
    const reason = `A schema must be [name, type] pairs or {name: type}, but it is ${quote(schema)}.`;
    throw new CinderError('INVALID_ARGUMENT', reason);
  }
  return pairs.map(([name, type]) => [
    check('A column name', name, text),
    check(`The type of ${quote(name)}`, type, dataType),
  ]);
}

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
  const wanted: [string, DataType?][] =
    schema === undefined ? namesIn(rows).map((name) => [name]) : checkSchema(schema);
  checkColumnCount(wanted.length);
  const valuesOf = (name: string): unknown[] => rows.map((each) => cellIn(each, name));
  const named = wanted.map(([name, type]) => [name, columnOf(name, valuesOf(name), type)] as const);
  return Table.of(named, rows.length);
}
