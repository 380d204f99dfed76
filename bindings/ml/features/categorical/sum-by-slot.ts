import { copyRange } from '../../../types/vector.js';

type Numbers = Record<number, number> & ArrayLike<number>;

/** Insertion is the quickest way to order this many entries, but its cost grows with their square. */
const FEW_ENTRIES = 128;

function sortStably(slots: Numbers, values: Numbers, start: number, end: number): void {
  const count = end - start;
  const unsorted = copyRange(values, start, end);
  const keys = new Float64Array(count).map((_, i) => slots[start + i] * count + i);
  keys.sort().forEach((key, i) => {
    slots[start + i] = Math.floor(key / count);
    values[start + i] = unsorted[key - slots[start + i] * count];
  });
}

/** Orders the entries from `start` up to `end` by slot, sums those that share one, and gives their new end. */
export function sumBySlot(slots: Numbers, values: Numbers, start: number, end: number): number {
  if (end - start > FEW_ENTRIES) sortStably(slots, values, start, end);
  let done = start;
  for (let entry = start; entry < end; entry++) {
    const slot = slots[entry];
    const value = values[entry];
    let at = done;
    while (at > start && slots[at - 1] > slot) at--;
    if (at > start && slots[at - 1] === slot) {
      values[at - 1] += value;
      continue;
    }
    for (let i = done++; i > at; i--) {
      slots[i] = slots[i - 1];
      values[i] = values[i - 1];
    }
    slots[at] = slot;
    values[at] = value;
  }
  return done;
}
