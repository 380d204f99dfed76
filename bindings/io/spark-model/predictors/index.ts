import type { Layout } from '../layout.js';
import { treeLayouts } from './trees.js';
import { vectorModelLayouts } from './vector-models.js';

/** The layouts of the predictors that Spark trains. */
export function predictorLayouts(): Layout[] {
  return [...vectorModelLayouts(), ...treeLayouts()].map((each) => ({ ...each, isPredictor: true }));
}
