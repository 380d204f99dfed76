import { sortRows } from '../columns/sort-rows.js';
import { partition } from '../columns/storage.js';
import type { Table } from '../columns/table.js';
import { randomFrom, sharesOf } from './splitting.js';

/** Spark sorts by every column, so that the order of the rows does not matter, and then draws once for each row. */
export function randomSplit(table: Table, weights: unknown, seed: unknown): Table[] {
  const shares = sharesOf(weights);
  const random = randomFrom(seed);
  let reached = 0;
  const bounds = shares.map((share) => (reached += share));
  // The bounds may add up to just under 1, and no row must fall beyond them.
  const last = shares.findLastIndex((share) => share > 0);
  const parts = new Uint32Array(table.rowCount);
  for (let i = 0; i < parts.length; i++) {
    const drawn = random.nextDouble();
    while (parts[i] < last && drawn >= bounds[parts[i]]) parts[i]++;
  }
  return partition(sortRows(table.columns, table.rowCount), parts, shares.length).map((rows) =>
    table.take(rows),
  );
}
