// A tree as it is saved. Its nodes are in preorder, so a left child follows its parent and no links are
// needed: there are none to form a cycle.
import { MAX_INT } from '../../../base/limits.js';
import { doubles, integerIn, type Kept, listOf, matrixValues, recordOf } from '../../../base/validation.js';
import { isIndex } from '../../../types/field.js';

/** The feature of a leaf. */
export const LEAF = -1;
/** A regression node's `stats` are its weight, and the weighted sums of the labels and of their squares. */
export const REGRESSION_STATS = 3;

const tree = recordOf({
  feature: matrixValues,
  threshold: matrixValues,
  categorySplits: listOf(recordOf({ node: integerIn(0), numCategories: integerIn(1), left: doubles })),
  prediction: matrixValues,
  /** Several for each node. In a classification tree, the weight of each class. */
  stats: matrixValues,
  impurity: matrixValues,
  gain: matrixValues,
  rawCount: matrixValues,
});

export type Tree = Kept<typeof tree>;

/** `numFeatures` is -1 where Spark did not know it. */
export const treesLearnt = { numFeatures: integerIn(-1), trees: listOf(tree) };

/** Each node's right child and depth, or `undefined` if the nodes are too few or too many for one tree. */
export function shapeOf({ feature }: Tree): { right: Int32Array; depths: Int32Array } | undefined {
  const [right, depths] = [new Int32Array(feature.length), new Int32Array(feature.length)];
  const awaitingRight: number[] = [];
  for (let node = 1; node < feature.length; node++) {
    let parent: number | undefined = node - 1;
    if (feature[parent] !== LEAF) awaitingRight.push(parent);
    else if ((parent = awaitingRight.pop()) === undefined) return undefined;
    else right[parent] = node;
    depths[node] = depths[parent] + 1;
  }
  return awaitingRight.length === 0 && feature.at(-1) === LEAF ? { right, depths } : undefined;
}

function validateTree(each: Tree, numFeatures: number, numClasses?: number): string | false {
  const { feature, threshold, categorySplits, prediction, stats, impurity, gain, rawCount } = each;
  if (
    [threshold, prediction, impurity, gain, rawCount].some(({ length }) => length !== feature.length) ||
    stats.length !== feature.length * (numClasses ?? REGRESSION_STATS)
  )
    return 'its arrays are not for the same number of nodes';
  if (!shapeOf(each)) return 'its nodes do not make one whole tree';
  if (!feature.every((slot) => slot === LEAF || isIndex(slot, numFeatures < 0 ? MAX_INT : numFeatures)))
    return 'it splits on a feature that does not exist';
  if (numClasses && !stats.every((weight) => weight >= 0))
    return 'a class has a weight that is negative or NaN';
  if (!rawCount.every(Number.isSafeInteger)) return 'a count of rows is not whole';
  const isSound = categorySplits.every(
    ({ node, numCategories, left }, i) =>
      feature[node] >= 0 &&
      node > (categorySplits[i - 1]?.node ?? -1) &&
      left.every((category) => isIndex(category, numCategories)),
  );
  return !isSound && 'a split names a node or a category that does not exist';
}

/** Says what is wrong with the trees. They are for regression unless there is `numClasses`. */
export function validateTrees(learnt: {
  readonly trees: readonly Tree[];
  readonly numFeatures: number;
  readonly numClasses?: number;
}): string | false {
  for (const [i, each] of learnt.trees.entries()) {
    const problem = validateTree(each, learnt.numFeatures, learnt.numClasses);
    if (problem) return `Tree ${i} is damaged: ${problem}.`;
  }
  return learnt.trees.length === 0 && 'There are no trees.';
}

export const nodeCount = (trees: readonly Tree[]): number =>
  trees.reduce((count, { feature }) => count + feature.length, 0);
