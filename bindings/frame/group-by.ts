import type { Column } from '../columns/column.js';
import { groupRows } from '../columns/group-rows.js';
import { BigintColumn, NumberColumn } from '../columns/number-column.js';
import { Table } from '../columns/table.js';

/** -0 and 0 are one key, which Spark gives as 0. */
function withoutNegativeZero(column: Column): Column {
  if (!(column instanceof NumberColumn)) return column;
  const values = column.values.map((value) => value + 0);
  return new NumberColumn(column.type, values, column.validity);
}

/** Each distinct row of `keys`, with the number of times that it occurs. */
export function countGroups(keys: Table): Table {
  const { firstRows, sizes } = groupRows(keys.columns, keys.rowCount);
  // With no keys there is one group, even of no rows.
  const groupSizes = keys.fields.length > 0 ? sizes : [keys.rowCount];
  const counts = new BigInt64Array(groupSizes.length).map((_, group) => BigInt(groupSizes[group]));
  const columns = [...keys.take(firstRows).columns.map(withoutNegativeZero), new BigintColumn(counts)];
  return new Table([...keys.fields, { name: 'count', type: 'bigint' }], columns, counts.length);
}
