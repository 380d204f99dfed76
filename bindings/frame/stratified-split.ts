import { groupRows } from '../columns/group-rows.js';
import { allRows, offsetsFor, partition } from '../columns/storage.js';
import type { Table } from '../columns/table.js';
import type { XORShiftRandom } from '../stats/spark-random.js';
import { randomFrom, sharesOf } from './splitting.js';

function shuffle(items: Uint32Array, random: XORShiftRandom, start = 0, end = items.length): Uint32Array {
  for (let last = end - 1; last > start; last--) {
    const other = start + random.nextInt(last - start + 1);
    const item = items[last];
    items[last] = items[other];
    items[other] = item;
  }
  return items;
}

/**
 * Gives a function that divides one label's rows among the parts. Each gets its share rounded down or up. The
 * parts that earlier labels left shortest are rounded up, so that many small labels do not all favour one part.
 */
function apportioner(shares: readonly number[]): (rows: number) => number[] {
  const owed = shares.map(() => 0);
  return (rows) => {
    const counts = shares.map((share) => Math.floor(share * rows));
    const fractions = shares.map((share, part) => share * rows - counts[part]);
    fractions.forEach((fraction, part) => (owed[part] += fraction));
    for (let spare = counts.reduce((left, count) => left - count, rows); spare > 0; spare--) {
      let shortest = -1;
      fractions.forEach((fraction, part) => {
        if (fraction > 0 && (shortest < 0 || owed[part] > owed[shortest])) shortest = part;
      });
      counts[shortest]++;
      owed[shortest]--;
      fractions[shortest] = 0;
    }
    return counts;
  };
}

export function stratifiedSplit(table: Table, labelColumn: string, weights: unknown, seed: unknown): Table[] {
  const { ofRow, sizes } = groupRows([table.column(labelColumn)]);
  const shares = sharesOf(weights);
  const random = randomFrom(seed);
  const apportion = apportioner(shares);
  // Each label has a shuffled stack of tickets, one for each of its rows, that name a part.
  const tickets = new Uint32Array(table.rowCount);
  const tops = offsetsFor(sizes.length, (label) => sizes[label]);
  for (const label of shuffle(allRows(sizes.length), random)) {
    let end = tops[label];
    apportion(sizes[label]).forEach((count, part) => tickets.fill(part, end, (end += count)));
    shuffle(tickets, random, tops[label], end);
  }
  const parts = ofRow.map((label) => tickets[tops[label]++]);
  return partition(allRows(table.rowCount), parts, shares.length).map((rows) => table.take(rows));
}
