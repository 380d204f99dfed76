import { locate, renumbered } from '../../base/errors.js';
import { checkAllocation } from '../../base/limits.js';
import { forEachRange } from '../../base/ranges.js';
import { buildColumn } from '../../columns/build-column.js';
import type { Column } from '../../columns/column.js';
import type { NumberColumn } from '../../columns/number-column.js';
import { RunContext } from '../../columns/scalar-function.js';
import { rowsWhere } from '../../columns/storage.js';
import type { Table } from '../../columns/table.js';
import { VectorColumn } from '../../columns/vector-column.js';
import { placeOf, type Plan, type Step } from '../../plan/step.js';
import type { Cell } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import type { Vector } from '../../types/vector.js';
import { LiveColumns, type SelectionVector } from './live-columns.js';

/** Rows that exist as JS values at one time, in a step that has no column path. */
const ROWS_AT_ONCE = 4096;

/** A plan's outputs. */
export interface PlanOutput {
  readonly columns: Column[];
  readonly rowCount: number;
}

function emptyColumn({ type, size = 0 }: Field): Column {
  return type === 'vector'
    ? new VectorColumn({ rows: 0, size, values: new Float64Array(0) })
    : buildColumn(type, []);
}

function rowByRow(step: Step, inputs: Column[], rowCount: number, context: RunContext): Column {
  const parts: Column[] = [];
  const cells: Cell[] = inputs.map(() => null);
  const makesVectors = step.output?.type === 'vector';
  const entriesRead = inputs.reduce(
    (total, column) => total + (column instanceof VectorColumn ? column.matrix.values.length : column.length),
    0,
  );
  let entriesMade = 0;
  forEachRange(rowCount, ROWS_AT_ONCE, (start, end) => {
    const given = inputs.map((column) => column.slice(start, end).toArray());
    const results: Cell[] = [];
    try {
      for (let row = 0; row < end - start; row++) {
        for (let i = 0; i < cells.length; i++) cells[i] = given[i][row];
        const result = step.row(cells, context);
        if (makesVectors && result) {
          entriesMade += (result as Vector).values.length;
          checkAllocation('The vectors', 8 * entriesMade, 8 * entriesRead);
        }
        results.push(result);
      }
    } catch (error) {
      throw locate(error, { row: start + results.length });
    }
    parts.push(buildColumn(step.output?.type ?? 'boolean', results));
  });
  return parts.length === 1 ? parts[0] : parts[0].concat(parts.slice(1));
}

/** The position of the last step that needs each field. */
function lastUses({ steps, outputs }: Plan): Map<Field, number> {
  const uses = new Map<Field, number>();
  steps.forEach((step, position) => step.inputs.forEach((input) => uses.set(input, position)));
  for (const output of outputs) uses.set(output, Infinity);
  return uses;
}

/** What each step gave in earlier runs on one table: its column, or the rows that were left after a filter. */
export type StepResults = Map<Step, Column | SelectionVector>;

interface RunOptions {
  /** The rows to run on. An error gives its row by the whole table's numbering. */
  readonly start?: number;
  readonly end?: number;
  readonly context?: RunContext;
  /** Given these, a step that has run before is not run again. The plans must come from one planner. */
  readonly results?: StepResults;
}

/** Runs a plan on whole columns, a step at a time. */
export function runPlan(plan: Plan, table: Table, options: RunOptions = {}): PlanOutput {
  const { start = 0, end = table.rowCount, context = new RunContext(), results } = options;
  const live = new LiveColumns(end - start);
  for (const field of plan.inputs) {
    const column = table.column(field.name);
    live.set(field, live.rowCount === column.length ? column : column.slice(start, end));
  }
  const lastUse = lastUses(plan);

  function runStep(step: Step, position: number): Column | SelectionVector {
    const inputs = step.inputs.map((input) => live.get(input));
    for (const input of step.inputs) if (lastUse.get(input) === position) live.delete(input);
    if (live.rowCount === 0) return step.output ? emptyColumn(step.output) : live.selection;
    try {
      const column = step.column?.(inputs, context) ?? rowByRow(step, inputs, live.rowCount, context);
      return step.output ? column : live.narrowed(rowsWhere((column as NumberColumn).values as Uint8Array));
    } catch (error) {
      const inTable = renumbered(error, (row) => start + live.originOf(row));
      throw locate(inTable, placeOf(step));
    }
  }

  plan.steps.forEach((step, position) => {
    const result = results?.has(step) ? results.get(step) : runStep(step, position);
    results?.set(step, result);
    if (step.output) live.set(step.output, result as Column);
    else live.selection = result as SelectionVector;
  });
  return { columns: plan.outputs.map((output) => live.get(output)), rowCount: live.rowCount };
}
