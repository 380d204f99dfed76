import { checkColumnCount } from '../../base/limits.js';
import { Table } from '../../columns/table.js';
import type { Plannable, Planner } from '../../plan/planner.js';
import type { Plan } from '../../plan/step.js';
import { plannerAfter } from '../../plan/untyped-nulls.js';
import { isDecimal } from '../../types/data-type.js';
import { withChanges } from '../../types/field.js';
import { keepingResidents } from '../../wasm/workspace.js';
import { checkOutputBuffers, type OutputBuffers } from './output-buffers.js';
import { runInBatches } from './run-batches.js';
import { type PlanOutput, runPlan } from './run-plan.js';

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

/** Only a decimal keeps its logical type beyond a plan. */
export function resultTable({ outputs }: Plan, { columns, rowCount }: PlanOutput): Table {
  const fields = outputs.map((field) =>
    field.logicalType && !isDecimal(field.logicalType)
      ? withChanges(field, { logicalType: undefined })
      : field,
  );
  return new Table(fields, columns, rowCount);
}

/** Without a selection every column is wanted whole, so batches would gain nothing. */
export function runOnTable(plan: Plan, table: Table, { select, into }: TableRunOptions): Table {
  if (into) checkOutputBuffers(into, plan, table);
  const output =
    select || into ? keepingResidents(() => runInBatches(plan, table, into)) : runPlan(plan, table);
  return resultTable(plan, output);
}

export function transformTable(stage: Plannable, table: Table, options: TableRunOptions = {}): Table {
  return runOnTable(tablePlan(plannerAfter(stage, table), options.select), table, options);
}
