import { CinderError } from '../base/errors.js';
import { type Plannable, Planner } from './planner.js';
import type { PlanSource } from './source.js';

/**
 * Plans a stage for a table or a row. A column of nulls has the type that was guessed for it, or that its first stage takes most
 * often. If a stage refuses a type, it is planned again with such columns as having none.
 */
export function plannerAfter(stage: Plannable, source: PlanSource): Planner {
  const plan = (planner: Planner): Planner => (stage.buildPlan(planner), planner);
  try {
    return plan(new Planner(source));
  } catch (error) {
    if (!(error instanceof CinderError && error.code === 'WRONG_TYPE')) throw error;
    return plan(new Planner(source, true));
  }
}
