import { checkColumnCount } from '../../base/limits.js';
import { Table } from '../../columns/table.js';
import { type Plannable, Planner } from '../../plan/planner.js';
import type { Plan } from '../../plan/step.js';
import { keepingResidents } from '../../wasm/workspace.js';
import { checkOutputBuffers, type OutputBuffers } from './output-buffers.js';
import { runInBatches } from './run-batches.js';
import { runPlan } from './run-plan.js';

export interface TableRunOptions {
  readonly select?: readonly string[];
  readonly into?: OutputBuffers;
}

/** Ends the planning, and gives the plan for the selected columns, or else for all. */
export function tablePlan(planner: Planner, select: readonly string[] | undefined): Plan {
  const plan = planner.finish(select ?? planner.names);
  checkColumnCount(plan.outputs.length);
  return plan;
}

/** Without a selection every column is wanted whole, so batches would gain nothing. */
export function runOnTable(plan: Plan, table: Table, { select, into }: TableRunOptions): Table {
  if (into) checkOutputBuffers(into, plan, table);
  const { columns, rowCount } =
    select || into ? keepingResidents(() => runInBatches(plan, table, into)) : runPlan(plan, table);
  return new Table(plan.outputs, columns, rowCount);
}

export function transformTable(stage: Plannable, table: Table, options: TableRunOptions = {}): Table {
  const planner = new Planner(table);
  stage.buildPlan(planner);
  return runOnTable(tablePlan(planner, options.select), table, options);
}
