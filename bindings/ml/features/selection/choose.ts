// From each slot's p-value to the slots that are kept.
import { oneOf } from '../../../base/validation.js';
import { type Param, withDefault } from '../../stage/param.js';

export type SelectionMode = 'numTopFeatures' | 'percentile' | 'fpr' | 'fdr' | 'fwe';

export function selectionMode(): Param<SelectionMode> {
  return withDefault(oneOf('numTopFeatures', 'percentile', 'fpr', 'fdr', 'fwe'), 'numTopFeatures');
}

/** How many to keep, given the p-values in ascending order. */
function countKept(sorted: Float64Array, mode: SelectionMode, threshold: number): number {
  const size = sorted.length;
  if (mode === 'numTopFeatures') return Math.min(size, threshold);
  if (mode === 'percentile') return Math.floor(size * threshold);
  const passes = {
    fpr: (rank: number) => sorted[rank - 1] < threshold,
    fwe: (rank: number) => sorted[rank - 1] < threshold / size,
    fdr: (rank: number) => sorted[rank - 1] <= (threshold / size) * rank,
  }[mode];
  let rank = size;
  while (rank > 0 && !passes(rank)) rank--;
  return rank;
}

/** The slots with the lowest p-values, ascending. A tie goes to the earlier slot, and NaN ranks last. */
export function chooseSlots(tails: Float64Array, mode: SelectionMode, threshold: number): number[] {
  // Spark takes a p-value as 1 less the distribution function, so all below 2^-54 are 0, and tie.
  const pValues = tails.map((tail) => (Number.isNaN(tail) ? Infinity : 1 - (1 - tail)));
  const sorted = pValues.slice().sort();
  const count = countKept(sorted, mode, threshold);
  if (count === 0) return [];
  const highest = sorted[count - 1];
  let ties = count - sorted.indexOf(highest);
  const kept: number[] = [];
  pValues.forEach((pValue, slot) => {
    if (pValue < highest || (pValue === highest && ties-- > 0)) kept.push(slot);
  });
  return kept;
}
