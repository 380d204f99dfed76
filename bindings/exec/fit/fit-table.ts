import { Table } from '../../columns/table.js';
import type { Plannable } from '../../plan/planner.js';
import { runPlan, type StepResults } from '../table/run-plan.js';
import { tablePlan } from '../table/run-table.js';
import { Fit, type Reporter } from './fit.js';
import type { Trainable } from './learner.js';

export interface TableFit<Model> {
  readonly models: Model[];
  /** The table after every stage. What the fit has computed already is not computed again. */
  transform(select: readonly string[] | undefined): Table;
}

/** Fits on a table, which is a stream of one batch. Only the columns that an estimator needs are computed. */
export function fitTable<Model extends Plannable>(
  stages: readonly (Model | Trainable<Model>)[],
  table: Table,
  reporter: Reporter,
): TableFit<Model> {
  const fit = new Fit<Model>(stages, table, true, reporter);
  const results: StepResults = new Map();
  while (!fit.isFinished) {
    const pass = fit.nextPass();
    runPlan(pass.plan, table, { results });
    pass.end();
  }
  return {
    models: fit.models,
    transform(select) {
      fit.nextPass();
      const plan = tablePlan(fit.planner, select);
      const { columns, rowCount } = runPlan(plan, table, { results });
      return new Table(plan.outputs, columns, rowCount);
    },
  };
}
