import { CinderError } from '../../../base/errors.js';
import { allocate, type Floats } from '../../../base/typed-arrays.js';
import type { DenseMap, Entries } from '../../../linalg/vector-map.js';
import { copyRange, DenseVector } from '../../../types/vector.js';
import type { Scores } from '../scores.js';
import { LEAF, nodeCount, shapeOf, type Tree } from './tree.js';

/** Reads a dense row at `start`, of which `size` slots exist, and writes its scores at `at`. */
type Visit = (values: Floats, start: number, size: number, to: Floats, at: number) => void;

const bytesFor = (categories: number): number => Math.ceil(categories / 8);

/** The room that a `Forest` takes for the slots that its splits read, and for a bit for each category. */
export function roomFor(trees: readonly Tree[]): { slots: number; bitBytes: number } {
  let [slots, bitBytes] = [0, 0];
  for (const { feature, categorySplits } of trees) {
    for (let node = 0; node < feature.length; node++) slots = Math.max(slots, feature[node] + 1);
    for (const { numCategories } of categorySplits) bitBytes += bytesFor(numCategories);
  }
  return { slots, bitBytes };
}

/** Trees laid end to end in flat arrays, for walking. */
export class Forest {
  private readonly roots: Int32Array;
  private readonly features: Int32Array;
  private readonly rights: Int32Array;
  /** In a split by category, where its bits start in `leftBits`. */
  private readonly thresholds: Float64Array;
  /** 0 in a split by threshold. It is negated where an unknown category goes left. */
  private readonly categoryCounts: Int32Array;
  private readonly leftBits: Uint8Array;
  /** One vector's slots, up to the last that a split reads. They are all 0 between calls. */
  private readonly slots: Float64Array;

  constructor(private readonly trees: readonly Tree[]) {
    const nodes = nodeCount(trees);
    const { slots, bitBytes } = roomFor(trees);
    this.roots = new Int32Array(trees.length);
    [this.features, this.rights, this.categoryCounts] = [0, 0, 0].map(() => allocate(Int32Array, nodes));
    this.thresholds = allocate(Float64Array, nodes);
    this.leftBits = allocate(Uint8Array, bitBytes);
    this.slots = allocate(Float64Array, slots);
    let [root, byte] = [0, 0];
    trees.forEach((tree, i) => {
      this.roots[i] = root;
      this.features.set(tree.feature, root);
      this.thresholds.set(tree.threshold, root);
      shapeOf(tree)!.right.forEach((right, node) => (this.rights[root + node] = root + right));
      for (const { node, numCategories, left } of tree.categorySplits) {
        // Spark tests for the smaller side's categories, so any other value goes to the larger side.
        this.categoryCounts[root + node] = left.length > numCategories >> 1 ? -numCategories : numCategories;
        this.thresholds[root + node] = byte;
        for (const category of left) this.leftBits[byte + (category >> 3)] |= 1 << (category & 7);
        byte += bytesFor(numCategories);
      }
      root += tree.feature.length;
    });
  }

  /** The sums, over the trees, of the `width` numbers that `valuesOf` gives for each node. */
  sums(width: number, valuesOf: (tree: Tree, position: number) => Float64Array): Scores {
    const { roots } = this;
    const table = this.#table(width, valuesOf);
    return this.#scores(width, (values, start, size, to, at) => {
      for (let i = 0; i < width; i++) to[at + i] = 0;
      for (let tree = 0; tree < roots.length; tree++) {
        const first = this.#leaf(roots[tree], values, start, size) * width;
        for (let i = 0; i < width; i++) to[at + i] += table[first + i];
      }
    });
  }

  /** The number of each tree's leaf, counted from the left. */
  leaves(): Scores {
    const { roots } = this;
    const numbers = this.#table(1, ({ feature }) => {
      let count = 0;
      return feature.map((slot) => (slot === LEAF ? count++ : 0));
    });
    return this.#scores(roots.length, (values, start, size, to, at) => {
      for (let tree = 0; tree < roots.length; tree++)
        to[at + tree] = numbers[this.#leaf(roots[tree], values, start, size)];
    });
  }

  #table(width: number, valuesOf: (tree: Tree, position: number) => Float64Array): Float64Array {
    const table = allocate(Float64Array, this.features.length * width);
    this.trees.forEach((tree, i) => table.set(valuesOf(tree, i), this.roots[i] * width));
    return table;
  }

  /** As in Spark, a vector of any size will do until a split reads past its end. */
  #leaf(root: number, values: Floats, start: number, size: number): number {
    const { features, rights, thresholds, categoryCounts, leftBits } = this;
    let node = root;
    for (let feature = features[node]; feature >= 0; feature = features[node]) {
      if (feature >= size) throw tooShort(size, feature);
      const value = values[start + feature];
      const count = categoryCounts[node];
      let goesLeft: boolean;
      if (count === 0) goesLeft = value <= thresholds[node];
      else if (value >>> 0 !== value || value >= Math.abs(count)) goesLeft = count < 0;
      else goesLeft = (leftBits[thresholds[node] + (value >> 3)] & (1 << (value & 7))) !== 0;
      node = goesLeft ? node + 1 : rights[node];
    }
    return node;
  }

  #scores(width: number, visit: Visit): Scores {
    const { slots } = this;
    const result = new Float64Array(width);
    /** Costs only as much as the vector stores. */
    const visitEntries = (
      { indices, values, size }: Entries & { size: number },
      start: number,
      end: number,
      to: Floats,
      at: number,
    ): void => {
      let stop = start;
      for (let slot; stop < end && (slot = indices ? indices[stop] : stop) < slots.length; stop++)
        slots[slot] = values[stop];
      try {
        visit(slots, 0, size, to, at);
      } finally {
        for (let entry = start; entry < stop; entry++) slots[indices ? indices[entry] : entry] = 0;
      }
    };
    const map: DenseMap = {
      outputSize: width,
      row(vector) {
        visitEntries(vector, 0, vector.values.length, result, 0);
        return new DenseVector(copyRange(result));
      },
      column(matrix) {
        const { rows, size } = matrix;
        if (size < slots.length) return undefined;
        const all = allocate(Float64Array, rows * width);
        for (let row = 0; row < rows; row++) {
          if (matrix.indices)
            visitEntries(matrix, matrix.offsets[row], matrix.offsets[row + 1], all, row * width);
          else visit(matrix.values, row * size, size, all, row * width);
        }
        return { rows, size: width, values: all };
      },
    };
    return [map];
  }
}

function tooShort(size: number, feature: number): CinderError {
  const reason = `The vector has size ${size}, but a tree reads slot ${feature}. Build it from the same columns as in training.`;
  return new CinderError('SIZE_MISMATCH', reason);
}
