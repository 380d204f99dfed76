import { checkAllocation, checkColumnCount } from '../../../base/limits.js';
import { allocate, GrowingArray } from '../../../base/typed-arrays.js';
import { anyNumber, check } from '../../../base/validation.js';
import { groupRows } from '../../../columns/group-rows.js';
import { NumberColumn } from '../../../columns/number-column.js';
import { Table } from '../../../columns/table.js';
import { DataFrame, tableOf } from '../../../frame/data-frame.js';
import { columnName } from '../../stage/param.js';
import { type HashedTable, type Hasher, hashTable } from './hashed-table.js';

/**
 * Chains the equal hashes among the first `listed`: each links to the next, and the last to -1. A hash after
 * those links to the head of the chain that it equals.
 */
function linkEqual(hashes: Float64Array, listed: number): Int32Array {
  const { ofRow, sizes } = groupRows([new NumberColumn('double', hashes)]);
  const heads = allocate(Int32Array, sizes.length).fill(-1);
  const links = allocate(Int32Array, hashes.length);
  for (let i = listed - 1; i >= 0; i--) {
    links[i] = heads[ofRow[i]];
    heads[ofRow[i]] = i;
  }
  for (let i = listed; i < links.length; i++) links[i] = heads[ofRow[i]];
  return links;
}

/** Visits once each pair of rows that share a hash, in the order of A's rows. */
function forEachCandidate(
  a: HashedTable,
  b: HashedTable,
  tables: number,
  visit: (rowA: number, rowB: number) => void,
): void {
  // Spark's join gives distinct pairs, so of rows that are equal in every column, only the first takes part.
  const rowsA = groupRows(a.table.columns).firstRows;
  const rowsB = b === a ? rowsA : groupRows(b.table.columns).firstRows;
  const hashes = allocate(Float64Array, rowsB.length + rowsA.length);
  const linksByTable = Array.from({ length: tables }, (_, table) => {
    rowsB.forEach((row, j) => (hashes[j] = b.hashes[row * tables + table]));
    rowsA.forEach((row, i) => (hashes[rowsB.length + i] = a.hashes[row * tables + table]));
    return linkEqual(hashes, rowsB.length);
  });
  const lastPartner = allocate(Int32Array, rowsB.length).fill(-1);
  for (let i = 0; i < rowsA.length; i++) {
    for (const links of linksByTable) {
      for (let j = links[rowsB.length + i]; j >= 0; j = links[j]) {
        if (lastPartner[j] !== i) visit(rowsA[i], rowsB[j]);
        lastPartner[j] = i;
      }
    }
  }
}

function prefixed(prefix: string, { fields, columns, rowCount }: Table): Table {
  const renamed = fields.map((field) => ({ ...field, name: prefix + field.name }));
  return new Table(renamed, columns, rowCount);
}

export function similarityJoin(
  hasher: Hasher,
  datasetA: DataFrame,
  datasetB: DataFrame,
  threshold: number,
  distCol: string,
): DataFrame {
  check('The threshold', threshold, anyNumber);
  check('distCol', distCol, columnName);
  const { family } = hasher;
  const a = hashTable(hasher, tableOf(datasetA));
  const b = datasetB === datasetA ? a : hashTable(hasher, tableOf(datasetB));
  const distance = family.distance(a.vectors, b.vectors);
  const [rowsA, rowsB] = [new GrowingArray(Uint32Array), new GrowingArray(Uint32Array)];
  const distances = new GrowingArray(Float64Array);
  const width = a.table.fields.length + b.table.fields.length + 1;
  checkColumnCount(width);
  forEachCandidate(a, b, family.hashes.outputSize, (rowA, rowB) => {
    const apart = distance(rowA, rowB);
    if (!(apart < threshold)) return;
    checkAllocation('The pairs found so far', 8 * width * (distances.length + 1));
    rowsA.push(rowA);
    rowsB.push(rowB);
    distances.push(apart);
  });
  const parts = [
    prefixed('datasetA.', a.table.take(rowsA.finish())),
    prefixed('datasetB.', b.table.take(rowsB.finish())),
    Table.of([[distCol, new NumberColumn('double', distances.finish())]]),
  ];
  const [fields, columns] = [parts.flatMap((part) => part.fields), parts.flatMap((part) => part.columns)];
  return new DataFrame(new Table(fields, columns, distances.length));
}
