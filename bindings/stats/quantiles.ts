import type { NumberColumn } from '../columns/number-column.js';
import { orderStatistics } from '../wasm/quantiles.js';

/** Where Spark finds a quantile among `count` sorted values when `relativeError` is 0, counted from 0. */
export function quantileRank(probability: number, count: number): number {
  return Math.max(0, Math.ceil(probability * count) - 1);
}

/**
 * Exact quantiles of the parts taken as one column, each of them a value in it. Null and NaN are ignored, and
 * the result is empty if there is nothing else. Probabilities run from 0 to 1, in any order.
 */
export function quantiles(parts: readonly NumberColumn[], probabilities: readonly number[]): number[] {
  return orderStatistics(parts, (count) => probabilities.map((each) => quantileRank(each, count)));
}

/** Which quantiles are wanted, given a number that is at least that of the values. */
export type Probabilities = (count: number) => readonly number[];
