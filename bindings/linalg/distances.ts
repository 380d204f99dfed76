// Sums run in Spark's order, slot by slot, so that a pair at a join's very threshold falls on the same side.
import type { VectorRows } from '../base/typed-arrays.js';
import { toSparse } from '../columns/vector-rows.js';

/** The distance from a row of one matrix to a row of another. */
export type Distance = (rowA: number, rowB: number) => number;

export function euclidean(first: VectorRows, second: VectorRows): Distance {
  if (!first.indices && !second.indices) {
    const { size, values: valuesA } = first;
    const valuesB = second.values;
    return (rowA, rowB) => {
      let total = 0;
      for (let i = rowA * size, j = rowB * size, end = i + size; i < end; i++, j++) {
        const gap = valuesA[i] - valuesB[j];
        total += gap * gap;
      }
      return Math.sqrt(total);
    };
  }
  const [a, b] = [toSparse(first), toSparse(second)];
  return (rowA, rowB) => {
    const endA = a.offsets[rowA + 1];
    const endB = b.offsets[rowB + 1];
    let total = 0;
    for (let i = a.offsets[rowA], j = b.offsets[rowB]; i < endA || j < endB;) {
      const order = i === endA ? 1 : j === endB ? -1 : a.indices[i] - b.indices[j];
      const gap = (order <= 0 ? a.values[i++] : 0) - (order >= 0 ? b.values[j++] : 0);
      total += gap * gap;
    }
    return Math.sqrt(total);
  };
}

/** Between the sets of slots that are not 0. */
export function jaccard(first: VectorRows, second: VectorRows): Distance {
  const [a, b] = [toSparse(first), toSparse(second)];
  return (rowA, rowB) => {
    const endB = b.offsets[rowB + 1];
    let shared = 0;
    let members = 0;
    for (let j = b.offsets[rowB]; j < endB; j++) members += Number(b.values[j] !== 0);
    for (let i = a.offsets[rowA], j = b.offsets[rowB]; i < a.offsets[rowA + 1]; i++) {
      if (a.values[i] === 0) continue;
      members++;
      while (j < endB && b.indices[j] < a.indices[i]) j++;
      shared += Number(j < endB && b.indices[j] === a.indices[i] && b.values[j] !== 0);
    }
    return 1 - shared / (members - shared);
  };
}
