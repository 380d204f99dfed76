// Ranges of equal width. Each holds its lower edge, and the last its upper edge too, as Bucketizer's do.
import { scaleOf } from './axes.js';
import { formatNumber } from './text.js';
import type { Range } from './values.js';

/** About `count` ranges whose edges are round numbers. */
export function roundEdges({ min, max }: Range, count: number): number[] {
  const inner = scaleOf({ min, max }, 0, 1, count).ticks;
  // The round number past an end is missing where it would overflow.
  return [...(min < inner[0] ? [min] : []), ...inner, ...(max > inner.at(-1)! ? [max] : [])];
}

/** Exactly `count` ranges from `min` to `max`. */
export function evenEdges({ min, max }: Range, count: number): number[] {
  const step = max / count - min / count;
  const inner = Array.from({ length: count - 1 }, (_, i) => 2 * (min / 2 + (step / 2) * (i + 1)));
  return [min, ...inner.map((edge) => Number(edge.toPrecision(15))), max];
}

export function binOf(value: number, edges: readonly number[]): number {
  let [low, high] = [0, edges.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (edges[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function binName(bin: number, edges: readonly number[]): string {
  return `${formatNumber(edges[bin])} to ${formatNumber(edges[bin + 1])}`;
}
