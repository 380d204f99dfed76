// What single trees and ensembles share.
import { CinderError } from '../../../base/errors.js';
import { integerIn, oneOf, text } from '../../../base/validation.js';
import type { Conversion } from '../../../linalg/vector-map.js';
import type { Attribute } from '../../../types/field.js';
import type { SparseVector } from '../../../types/vector.js';
import { withDefault } from '../../stage/param.js';
import { probabilisticParams } from '../classifier.js';
import { numberOutput, Predictor, predictorParams, type Scoring, vectorOutput } from '../predictor.js';
import { type Scores, sumOf } from '../scores.js';
import { Forest, roomFor } from './forest.js';
import { importances } from './importances.js';
import { treesLearnt } from './tree.js';

export const treeParams = {
  ...predictorParams,
  /** The column for the number of the leaf that is reached, or '' for none. An ensemble gives a vector of them. */
  leafCol: withDefault(text, ''),
};

export const classTreeParams = {
  ...treeParams,
  ...probabilisticParams,
  /** The measure that training chose splits by. Scoring does not depend on it. */
  impurity: withDefault(oneOf('gini', 'entropy'), 'gini'),
};

export const classTreesLearnt = { ...treesLearnt, numClasses: integerIn(1) };

/** Probabilities from each class's weight or votes. */
export function shares(count: number): Conversion {
  return (from, start, to, at) => {
    const total = sumOf(from, start, count);
    if (!(total > 0)) {
      const reason =
        "No training row reached this leaf, so it has no probabilities. Set probabilityCol to ''.";
      throw new CinderError('INVALID_VALUE', reason);
    }
    for (let i = 0; i < count; i++) to[at + i] = from[start + i] / total;
  };
}

export abstract class TreeModel extends Predictor<typeof treeParams, typeof treesLearnt> {
  /** The size of the vectors that it was trained on. */
  get numFeatures(): number {
    return this.learnt.numFeatures;
  }

  /** Each feature's share of what the splits gain. */
  get featureImportances(): SparseVector {
    return this.once('featureImportances', () => importances(this.learnt, !('treeWeights' in this.learnt)));
  }

  override workingBytes(): number {
    const { slots, bitBytes } = roomFor(this.learnt.trees);
    return slots * 8 + bitBytes;
  }

  protected override slotsRead(): number {
    return roomFor(this.learnt.trees).slots;
  }

  /** @internal `Forest.sums`, made once. */
  protected sums(name: string, ...args: Parameters<Forest['sums']>): Scores {
    return this.once(name, () => this.#forest().sums(...args));
  }

  /** @internal Adds the leaves' numbers: a vector of them in an ensemble. */
  protected withLeaves(scoring: Scoring, isEnsemble: boolean): Scoring {
    const { leafCol } = this.params;
    const leaves = this.once('leaves', () => this.#forest().leaves());
    const counts = this.learnt.trees.map(({ feature }) => (feature.length + 1) / 2);
    const slots = (): Attribute[] => counts.map((categories) => ({ kind: 'nominal', categories }));
    const output = isEnsemble
      ? vectorOutput(leafCol, leaves, slots)
      : numberOutput(leafCol, leaves, counts[0]);
    return { ...scoring, leaves, outputs: [...scoring.outputs, output] };
  }

  #forest(): Forest {
    return this.once('forest', () => new Forest(this.learnt.trees));
  }
}
