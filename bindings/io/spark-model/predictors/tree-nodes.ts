// Between Spark's rows of linked nodes and our arrays in preorder.
import type { CinderError } from '../../../base/errors.js';
import { join } from '../../../columns/storage.js';
import { LEAF, shapeOf, type Tree } from '../../../ml/predictors/trees/tree.js';
import { double, doubleArray, int, long, optional, type RowOf, struct } from '../../columnar/column-types.js';
import { damaged } from '../files/damage.js';

/** Stands for no child, no count of rows, and no categories in a split by threshold. */
const NONE = -1;

/** `rawCount` came with weighted training, in Spark 3.0. */
export const nodeColumns = {
  id: int,
  prediction: double,
  impurity: double,
  impurityStats: doubleArray,
  rawCount: optional(long),
  gain: double,
  leftChild: int,
  rightChild: int,
  split: struct({ featureIndex: int, leftCategoriesOrThreshold: doubleArray, numCategories: int }),
};

export type Node = RowOf<typeof nodeColumns>;

const isLeaf = (node: Node): boolean => node.leftChild === NONE;

const damagedTree = (position: number, problem: string): CinderError =>
  damaged(`Tree ${position} is damaged: ${problem}`);

/** Each node is taken once, so a cycle or a shared child shows as a missing node. */
function inPreorder(rows: readonly Node[], position: number): Node[] {
  const unvisited = new Map(rows.map((node) => [node.id, node]));
  const nodes: Node[] = [];
  for (const pending = [0]; pending.length > 0;) {
    const id = pending.pop()!;
    const node = unvisited.get(id);
    if (!node) throw damagedTree(position, `node ${id} is missing, or is linked to twice`);
    unvisited.delete(id);
    nodes.push(node);
    if (!isLeaf(node)) pending.push(node.rightChild, node.leftChild);
  }
  if (nodes.length < rows.length) throw damagedTree(position, 'some nodes are repeated or not linked to');
  return nodes;
}

export function treeOf(rows: readonly Node[], position: number): Tree {
  const nodes = inPreorder(rows, position);
  const numbers = (valueOf: (node: Node) => number): Float64Array => new Float64Array(nodes.map(valueOf));
  const threshold = new Float64Array(nodes.length);
  const categorySplits: Tree['categorySplits'][number][] = [];
  nodes.forEach((each, node) => {
    const { featureIndex, leftCategoriesOrThreshold: left, numCategories } = each.split;
    if (each.impurityStats.length !== nodes[0].impurityStats.length)
      throw damagedTree(position, 'its nodes have unequal numbers of statistics');
    if (isLeaf(each)) return;
    if (featureIndex < 0 || (numCategories === NONE ? left.length !== 1 : numCategories < 1))
      throw damagedTree(position, `node ${each.id} has no valid split`);
    if (numCategories === NONE) threshold[node] = left[0];
    else categorySplits.push({ node, numCategories, left });
  });
  return {
    feature: numbers((node) => (isLeaf(node) ? LEAF : node.split.featureIndex)),
    threshold,
    categorySplits,
    prediction: numbers((node) => node.prediction),
    stats: join(nodes.map((node) => node.impurityStats)),
    impurity: numbers((node) => node.impurity),
    gain: numbers((node) => node.gain),
    rawCount: numbers((node) => node.rawCount ?? NONE),
  };
}

export function nodesOf(tree: Tree): Node[] {
  const { right } = shapeOf(tree)!;
  const width = tree.stats.length / tree.feature.length;
  const byCategory = new Map(tree.categorySplits.map((split) => [split.node, split]));
  return Array.from(tree.feature, (featureIndex, id) => {
    const isSplit = featureIndex !== LEAF;
    const { left = tree.threshold.subarray(id, isSplit ? id + 1 : id), numCategories = NONE } =
      byCategory.get(id) ?? {};
    return {
      id,
      prediction: tree.prediction[id],
      impurity: tree.impurity[id],
      impurityStats: tree.stats.subarray(id * width, (id + 1) * width),
      rawCount: tree.rawCount[id],
      gain: tree.gain[id],
      leftChild: isSplit ? id + 1 : NONE,
      rightChild: isSplit ? right[id] : NONE,
      split: { featureIndex, leftCategoriesOrThreshold: left, numCategories },
    };
  });
}
