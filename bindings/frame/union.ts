import { CinderError, quote, within } from '../base/errors.js';
import { castColumn } from '../columns/cast.js';
import { Table } from '../columns/table.js';
import { commonType } from '../types/coercion.js';
import { type DataType, isDecimal } from '../types/data-type.js';
import { withChanges } from '../types/field.js';

export function union(first: Table, second: Table): Table {
  if (first.fields.length !== second.fields.length) {
    const reason = `The tables have ${first.fields.length} and ${second.fields.length} columns. Select the same ones from both.`;
    throw new CinderError('SIZE_MISMATCH', reason);
  }
  const fields = first.fields.map((field, position) => {
    const other = second.fields[position];
    const type = commonType(field.type, other.type) as DataType | undefined;
    const exact = commonType(field.logicalType ?? field.type, other.logicalType ?? other.type);
    const origin = {
      logicalType: exact && isDecimal(exact) ? exact : undefined,
      isInferred: field.isInferred || other.isInferred,
    };
    if (type) return withChanges(type === field.type ? field : { name: field.name, type }, origin);
    const reason = `It is ${field.type}, but the other table has ${quote(other.name)}, of type ${other.type}, in its place. Columns are matched by position, so select them in one order.`;
    throw new CinderError('WRONG_TYPE', reason, { column: field.name });
  });
  const [head, tail] = [first, second].map((table) => {
    const columns = table.columns.map((column, position) =>
      within({ column: table.fields[position].name }, () => castColumn(column, fields[position].type)),
    );
    return new Table(fields, columns, table.rowCount);
  });
  return head.concat([tail]);
}
