import { CinderError, quote, within } from '../base/errors.js';
import { checkOptions, isRecord } from '../base/validation.js';
import { fillRows, missingRows } from '../columns/missing.js';
import type { NamedColumn, Table } from '../columns/table.js';
import { isSameKind } from '../types/coercion.js';
import type { Cell, DataType } from '../types/data-type.js';
import type { Field } from '../types/field.js';
import { wrongCell } from '../types/js-values.js';
import { castInto, conversionFor } from '../types/logical-type.js';
import { columnNames, type Names } from './arguments.js';

/** One value for every column of its kind, or a value for each named column. */
export type FillValue = number | bigint | string | boolean | Date | Readonly<Record<string, unknown>>;

export interface FillnaOptions {
  /** The columns that one value may fill. The default is all. */
  subset?: Names;
}

/** The type that Spark would give a literal, in which a whole number has no `.0`. */
function literalType(value: unknown): DataType | undefined {
  if (typeof value === 'number')
    return Number.isSafeInteger(value) && !Object.is(value, -0) ? 'bigint' : 'double';
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : 'timestamp';
  const type = typeof value;
  return type === 'string' || type === 'boolean' || type === 'bigint' ? type : undefined;
}

function cellFor(value: unknown, field: Field): Cell {
  if (value === null || value === undefined) {
    const reason = `It cannot be filled with ${value}. Give a value, or leave the column out.`;
    throw new CinderError('INVALID_ARGUMENT', reason);
  }
  const from = literalType(value);
  const cell = conversionFor(field)(value) ?? (from && castInto(field, value as Cell, from));
  if (cell === undefined) throw wrongCell(value, field.type);
  return cell;
}

function valuesByName(table: Table, value: unknown, subset = table.names): [string, unknown][] {
  const type = literalType(value);
  if (type) {
    return subset.flatMap((name) => (isSameKind(table.column(name).type, type) ? [[name, value]] : []));
  }
  if (isRecord(value) && !(value instanceof Date)) return Object.entries(value);
  const reason = `The value must be a number, string, boolean, Date or an object such as {age: 0}, but it is ${quote(value)}.`;
  throw new CinderError('INVALID_ARGUMENT', reason);
}

export function fillna(table: Table, value: unknown, options: unknown): Table {
  const { subset } = checkOptions(options, { subset: columnNames });
  const filled = valuesByName(table, value, subset?.slice()).map(([name, each]): NamedColumn => {
    const [column, field] = [table.column(name), table.field(name)];
    const rows = missingRows(column);
    // As in Spark, a value need not fit a column that has no use for it.
    if (rows.length === 0) return [name, column, field];
    return [name, within({ column: name }, () => fillRows(column, rows, cellFor(each, field))), field];
  });
  return table.withColumns(filled);
}
