import { SparseVector } from '../../../types/vector.js';
import { sumOf } from '../scores.js';
import { LEAF, REGRESSION_STATS, type Tree } from './tree.js';

type Gains = Map<number, number>;

function add(gains: Gains, feature: number, gain: number): void {
  gains.set(feature, (gains.get(feature) ?? 0) + gain);
}

/** Each feature's share of the gains of the splits. With `isEven`, every tree counts the same. */
export function importances(
  { trees, numFeatures, numClasses }: { trees: readonly Tree[]; numFeatures: number; numClasses?: number },
  isEven: boolean,
): SparseVector {
  const totals: Gains = new Map();
  let size = Math.max(0, numFeatures);
  for (const { feature, gain, stats } of trees) {
    const gains: Gains = new Map();
    feature.forEach((slot, node) => {
      if (slot === LEAF) return;
      const weight = numClasses
        ? sumOf(stats, node * numClasses, numClasses)
        : stats[node * REGRESSION_STATS];
      add(gains, slot, gain[node] * weight);
      size = Math.max(size, slot + 1);
    });
    const divisor = isEven ? sumOf([...gains.values()]) : 1;
    if (divisor !== 0) for (const [slot, each] of gains) add(totals, slot, each / divisor);
  }
  const total = sumOf([...totals.values()]) || 1;
  const indices = [...totals.keys()].sort((a, b) => a - b);
  const shares = indices.map((slot) => totals.get(slot)! / total);
  return Object.freeze(new SparseVector(size, Object.freeze(indices), Object.freeze(shares)));
}
