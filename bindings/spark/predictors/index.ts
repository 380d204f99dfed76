import type { Layout } from '../layout.js';

/** The layouts of the predictors that Spark trains. */
export function predictorLayouts(): Layout[] {
  return [];
}
