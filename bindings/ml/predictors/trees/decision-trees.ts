import { text } from '../../../base/validation.js';
import type { VectorLike } from '../../../types/vector.js';
import { model } from '../../stage/define.js';
import { optional } from '../../stage/param.js';
import { classification, probabilistic } from '../classifier.js';
import { numberOutput, type Scoring } from '../predictor.js';
import type { Scores } from '../scores.js';
import { classTreeParams, classTreesLearnt, shares, TreeModel, treeParams } from './tree-model.js';
import { nodeCount, REGRESSION_STATS, shapeOf, type Tree, treesLearnt, validateTrees } from './tree.js';

const validate: typeof validateTrees = (learnt) =>
  learnt.trees.length > 1 ? 'There is more than one tree.' : validateTrees(learnt);

export abstract class DecisionTreeModel extends TreeModel {
  /** The number of nodes, leaves included. */
  get numNodes(): number {
    return nodeCount(this.learnt.trees);
  }

  /** The most splits on the way to a leaf. */
  get depth(): number {
    return this.once('depth', () => shapeOf(this.learnt.trees[0])!.depths.reduce((a, b) => Math.max(a, b)));
  }

  /** The number of the leaf that one vector reaches, counted from the left. */
  predictLeaf(features: VectorLike): number {
    return this.score('leaves', features).values[0];
  }

  /** @internal */
  protected leafPrediction(): Scores {
    return this.sums('prediction', 1, (tree) => tree.prediction);
  }
}

/** A decision tree that Spark trained to classify. Its raw scores are the weight of each class in the leaf. */
export class DecisionTreeClassificationModel extends model({
  name: 'DecisionTreeClassificationModel',
  base: probabilistic(DecisionTreeModel),
  params: classTreeParams,
  learnt: classTreesLearnt,
  validate,
}) {
  get numClasses(): number {
    return this.learnt.numClasses;
  }

  protected override scoring(): Scoring {
    const { numClasses } = this;
    const raw = this.sums('raw', numClasses, (tree) => tree.stats);
    // With no other output, Spark gives the leaf's own class and passes over `thresholds`.
    const predictionOnly = this.leafPrediction();
    const model = { numClasses, raw, toProbability: shares(numClasses), predictionOnly };
    return this.withLeaves(classification(this.params, model), false);
  }
}

const regressionParams = {
  ...treeParams,
  /** The column for the variance of the labels in the leaf. */
  varianceCol: optional(text),
};

function variances({ prediction, stats }: Tree): Float64Array {
  return prediction.map((_, node) => {
    const at = node * REGRESSION_STATS;
    const [weight, sum, squares] = [stats[at], stats[at + 1], stats[at + 2]];
    return weight === 0 ? 0 : (squares - (sum * sum) / weight) / weight;
  });
}

/** A decision tree that Spark trained to predict a number. */
export class DecisionTreeRegressionModel extends model({
  name: 'DecisionTreeRegressionModel',
  base: DecisionTreeModel,
  params: regressionParams,
  learnt: treesLearnt,
  validate,
}) {
  protected override scoring(): Scoring {
    const { predictionCol, varianceCol } = this.params;
    const prediction = this.leafPrediction();
    const outputs = [numberOutput(predictionCol, prediction)];
    if (varianceCol) outputs.push(numberOutput(varianceCol, this.sums('variance', 1, variances)));
    return this.withLeaves({ outputs, prediction }, false);
  }
}
