// A column's type may widen from one batch to the next.
import { CinderError } from '../base/errors.js';
import { observedType, widenColumn } from '../columns/cast.js';
import { withSignedZeros } from '../columns/signed-zeros.js';
import { Table } from '../columns/table.js';
import { widensWithoutRows } from '../exec/stream/stream-schema.js';
import { widensTo } from '../types/coercion.js';
import { isIntegral, NULL_TYPE, type SqlType } from '../types/data-type.js';
import type { Field } from '../types/field.js';

export function withFields(table: Table, fields: readonly Field[]): Table {
  const columns = table.columns.map((column, i) => widenColumn(column, fields[i].type));
  return new Table(fields, columns, table.rowCount);
}

export function concatAs(tables: readonly Table[], fields: readonly Field[]): Table {
  const [first, ...others] = tables.map((table) => withFields(table, fields));
  const { columns, rowCount } = first.concat(others);
  const signed = columns.map((column, i) => {
    const parts = tables.map((table) => table.columns[i]);
    const hasSigns = isIntegral(column.type) && parts.some((part) => part.widenedTo);
    return hasSigns ? withSignedZeros(column, parts) : column;
  });
  return new Table(fields, signed, rowCount);
}

export type Tables = Iterable<Table> | AsyncIterable<Table>;

/** Each table with the widest types so far. Tables share their `fields` until some type widens. */
export async function* widened(tables: Tables): AsyncGenerator<Table, void> {
  let fields: readonly Field[] | undefined;
  const shown: SqlType[] = [];
  let row = 0;
  for await (const table of tables) {
    const before = fields ?? table.fields;
    const after = table.fields.map((field, i) => {
      const was = shown[i] ?? NULL_TYPE;
      const is = widensWithoutRows(table, before[i], field) ? field.type : observedType(table.columns[i]);
      if (widensTo(is, was)) return before[i];
      if (!widensTo(was, is)) {
        const reason = `It is ${field.type} from here on, but earlier batches had it as ${before[i].type}. Give every batch the same type, as a reader's option types does.`;
        throw new CinderError('WRONG_TYPE', reason, { column: field.name, row });
      }
      shown[i] = is;
      return field.type === before[i].type ? before[i] : field;
    });
    fields = after.every((field, i) => field === before[i]) ? before : after;
    row += table.rowCount;
    yield withFields(table, fields);
  }
  if (!fields) {
    const reason = 'There are no batches to tell the columns from. Give one, even if it has no rows.';
    throw new CinderError('EMPTY_INPUT', reason);
  }
}
