import { quote } from '../../../base/errors.js';
import type { Tree } from '../../../ml/predictors/trees/tree.js';
import type { Stage } from '../../../ml/stage/stage.js';
import { double, int, optional, retired, string, struct } from '../../columnar/column-types.js';
import { damaged } from '../files/damage.js';
import { type Layout, layout, type Values } from '../layout.js';
import { PACKAGE } from '../metadata.js';
import { type Node, nodeColumns, nodesOf, treeOf } from './tree-nodes.js';

interface Trees {
  readonly trees: readonly Tree[];
  readonly numFeatures: number;
  readonly numClasses?: number;
  readonly treeWeights?: Float64Array;
}

const CLASS_TREE = 'classification.DecisionTreeClassificationModel';
const REGRESSION_TREE = 'regression.DecisionTreeRegressionModel';

/** Spark cannot read the nodes' statistics unless the metadata names the impurity. */
function impurityOf(stage: Stage): Values {
  return { impurity: 'impurity' in stage.kind.params ? stage.read('impurity') : 'variance' };
}

const sizesOf = ({ numFeatures, numClasses }: Trees): Values => ({ numFeatures, numClasses });

function singleTree(name: string): Layout {
  return layout({
    class: name,
    tables: { data: nodeColumns },
    fromRows: ({ data }, { saved: { json } }) => ({ ...json, trees: [treeOf(data, 0)] }),
    toRows: ({ trees }: Trees) => ({ data: nodesOf(trees[0]) }),
    toSparkParams: (_, stage) => impurityOf(stage),
    toMetadata: sizesOf,
  });
}

/** Spark builds each member from metadata of its own. Nothing in it bears on the ensemble's scores. */
function memberMetadata({ numClasses }: Trees, stage: Stage, position: number): string {
  return JSON.stringify({
    class: PACKAGE + (numClasses ? CLASS_TREE : REGRESSION_TREE),
    timestamp: 0,
    sparkVersion: '3.0.0',
    uid: `${stage.uid}_tree${position}`,
    paramMap: impurityOf(stage),
    defaultParamMap: {},
  });
}

function ensemble(name: string): Layout {
  return layout({
    class: name,
    tables: {
      data: { treeID: int, nodeData: struct(nodeColumns) },
      // Spark 4 leaves the columns unnamed, and reads them by position.
      treesMetadata: {
        treeID: optional(int),
        metadata: optional(string),
        weights: optional(double),
        _1: retired(int),
        _3: retired(double),
      },
    },
    fromRows({ data, treesMetadata }, { saved: { json } }) {
      const weights = new Map(treesMetadata.map((row) => [row.treeID ?? row._1, row.weights ?? row._3]));
      const nodes = treesMetadata.map((): Node[] => []);
      const isWhole = json.numTrees === nodes.length && data.every(({ treeID }) => nodes[treeID]);
      if (!isWhole || nodes.some((_, treeID) => !weights.has(treeID)))
        throw damaged(
          `numTrees is ${quote(json.numTrees)}, but data and treesMetadata do not hold just those trees`,
        );
      for (const { treeID, nodeData } of data) nodes[treeID].push(nodeData);
      return { ...json, trees: nodes.map(treeOf), treeWeights: nodes.map((_, id) => weights.get(id)) };
    },
    toRows: (learnt: Trees, stage) => ({
      data: learnt.trees.flatMap((tree, treeID) => nodesOf(tree).map((nodeData) => ({ treeID, nodeData }))),
      treesMetadata: learnt.trees.map((_, treeID) => ({
        treeID,
        metadata: memberMetadata(learnt, stage, treeID),
        weights: learnt.treeWeights?.[treeID] ?? 1,
      })),
    }),
    toSparkParams({ trees, treeWeights }, stage) {
      // Spark divides a forest's sum by this parameter, and not by the number of trees that it finds.
      return { ...impurityOf(stage), [treeWeights ? 'maxIter' : 'numTrees']: trees.length };
    },
    toMetadata: (learnt) => ({ ...sizesOf(learnt), numTrees: learnt.trees.length }),
  });
}

export function treeLayouts(): Layout[] {
  const ensembles = ['RandomForest', 'GBT'].flatMap((kind) => [
    `classification.${kind}ClassificationModel`,
    `regression.${kind}RegressionModel`,
  ]);
  return [singleTree(CLASS_TREE), singleTree(REGRESSION_TREE), ...ensembles.map(ensemble)];
}
