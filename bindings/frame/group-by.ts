import { groupRows } from '../columns/group-rows.js';
import { BigintColumn, withoutNegativeZero } from '../columns/number-column.js';
import { Table } from '../columns/table.js';

/** Each distinct row of `keys`, with the number of times that it occurs. */
export function countGroups(keys: Table): Table {
  const { firstRows, sizes } = groupRows(keys.columns, keys.rowCount);
  // With no keys there is one group, even of no rows.
  const groupSizes = keys.fields.length > 0 ? sizes : [keys.rowCount];
  const counts = new BigInt64Array(groupSizes.length).map((_, group) => BigInt(groupSizes[group]));
  // -0 and 0 are one key, which Spark gives as 0.
  const columns = [...keys.take(firstRows).columns.map(withoutNegativeZero), new BigintColumn(counts)];
  return new Table([...keys.fields, { name: 'count', type: 'bigint' }], columns, counts.length);
}
