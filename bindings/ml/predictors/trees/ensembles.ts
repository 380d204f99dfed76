import { doubles, oneOf } from '../../../base/validation.js';
import type { DenseVector, VectorLike } from '../../../types/vector.js';
import { model } from '../../stage/define.js';
import type { Learnt } from '../../stage/model.js';
import { withDefault } from '../../stage/param.js';
import type { StageClass } from '../../stage/stage.js';
import { bothSigns, classification, logistic, probabilistic, probabilisticParams } from '../classifier.js';
import { regression, type Scoring } from '../predictor.js';
import { converted, type Scores, sumOf } from '../scores.js';
import { DecisionTreeClassificationModel, DecisionTreeRegressionModel } from './decision-trees.js';
import { classTreeParams, classTreesLearnt, shares, TreeModel, treeParams } from './tree-model.js';
import { nodeCount, type Tree, treesLearnt, validateTrees } from './tree.js';

const boostedLearnt = { ...treesLearnt, treeWeights: doubles };

const validateBoosted = (learnt: Learnt<typeof boostedLearnt>): string | false =>
  learnt.treeWeights.length === learnt.trees.length
    ? validateTrees(learnt)
    : 'Each tree must have one weight.';

export abstract class TreeEnsembleModel<Member = DecisionTreeRegressionModel> extends TreeModel {
  /** Each tree, as a model of its own. */
  get trees(): readonly Member[] {
    const { learnt } = this;
    const Class = 'numClasses' in learnt ? DecisionTreeClassificationModel : DecisionTreeRegressionModel;
    const member = (tree: Tree): unknown =>
      new (Class as unknown as StageClass)({}, { learnt: { ...learnt, trees: [tree] } });
    return this.once('trees', () => Object.freeze(learnt.trees.map(member) as Member[]));
  }

  /** The weight of each tree. In a random forest they are all 1. */
  get treeWeights(): readonly number[] {
    const { trees, treeWeights } = this.learnt as Partial<Learnt<typeof boostedLearnt>>;
    return this.once('treeWeights', () => Object.freeze(trees!.map((_, i) => treeWeights?.[i] ?? 1)));
  }

  /** The number of nodes in all of the trees. */
  get totalNumNodes(): number {
    return nodeCount(this.learnt.trees);
  }

  getNumTrees(): number {
    return this.learnt.trees.length;
  }

  /** The number of the leaf that one vector reaches in each tree. */
  predictLeaf(features: VectorLike): DenseVector {
    return this.score('leaves', features);
  }

  /** @internal */
  protected weightedSum(): Scores {
    const weights = this.treeWeights;
    return this.sums('sum', 1, (tree, i) => tree.prediction.map((value) => value * weights[i]));
  }
}

/** A tree's vote is split as the classes are in the leaf. A leaf with no weight casts none. */
function votes({ stats }: Tree, numClasses: number): Float64Array {
  let total = 0;
  return stats.map((weight, i) => {
    if (i % numClasses === 0) total = sumOf(stats, i, numClasses);
    return total && weight / total;
  });
}

/** A random forest that Spark trained to classify. Its raw scores are the trees' votes. */
export class RandomForestClassificationModel extends model({
  name: 'RandomForestClassificationModel',
  base: probabilistic<TreeEnsembleModel<DecisionTreeClassificationModel>>(TreeEnsembleModel),
  params: classTreeParams,
  learnt: classTreesLearnt,
  validate: validateTrees,
}) {
  get numClasses(): number {
    return this.learnt.numClasses;
  }

  protected override scoring(): Scoring {
    const { numClasses } = this;
    const raw = this.sums('raw', numClasses, (tree) => votes(tree, numClasses));
    const scoring = classification(this.params, { numClasses, raw, toProbability: shares(numClasses) });
    return this.withLeaves(scoring, true);
  }
}

/** A random forest that Spark trained to predict a number: the mean of its trees' predictions. */
export class RandomForestRegressionModel extends model({
  name: 'RandomForestRegressionModel',
  base: TreeEnsembleModel<DecisionTreeRegressionModel>,
  params: treeParams,
  learnt: treesLearnt,
  validate: validateTrees,
}) {
  protected override scoring(): Scoring {
    const count = this.getNumTrees();
    const mean = converted(this.weightedSum(), (from, start, to, at) => {
      to[at] = from[start] / count;
    });
    return this.withLeaves(regression(this.params.predictionCol, mean), true);
  }
}

const boostedClassParams = {
  ...treeParams,
  ...probabilisticParams,
  /** The loss that training lowered, which gives the probabilities. */
  lossType: withDefault(oneOf('logistic'), 'logistic'),
};

/** Gradient-boosted trees that Spark trained to tell two classes apart. */
export class GBTClassificationModel extends model({
  name: 'GBTClassificationModel',
  base: probabilistic<TreeEnsembleModel>(TreeEnsembleModel),
  params: boostedClassParams,
  learnt: boostedLearnt,
  validate: validateBoosted,
}) {
  get numClasses(): number {
    return 2;
  }

  protected override scoring(): Scoring {
    const model = { numClasses: 2, raw: bothSigns(this.weightedSum()), toProbability: logistic(2) };
    return this.withLeaves(classification(this.params, model), true);
  }
}

const boostedParams = {
  ...treeParams,
  /** The loss that training lowered. Scoring does not depend on it. */
  lossType: withDefault(oneOf('squared', 'absolute'), 'squared'),
};

/** Gradient-boosted trees that Spark trained to predict a number: the weighted sum of their predictions. */
export class GBTRegressionModel extends model({
  name: 'GBTRegressionModel',
  base: TreeEnsembleModel<DecisionTreeRegressionModel>,
  params: boostedParams,
  learnt: boostedLearnt,
  validate: validateBoosted,
}) {
  protected override scoring(): Scoring {
    return this.withLeaves(regression(this.params.predictionCol, this.weightedSum()), true);
  }
}
