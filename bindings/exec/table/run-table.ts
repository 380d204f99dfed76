import { CinderError, locate } from '../../base/cinder-error.js';
import { forEachRange } from '../../base/ranges.js';
import { checkAllocation } from '../../base/sizes.js';
import { buildColumn } from '../../columns/build-column.js';
import type { Column } from '../../columns/column.js';
import type { NumberColumn } from '../../columns/number-column.js';
import { rowsWhere } from '../../columns/storage.js';
import type { Table } from '../../columns/table.js';
import { VectorColumn } from '../../columns/vector-column.js';
import { blame, type Plan, type Step } from '../../plan/plan.js';
import type { Cell } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import type { Vector } from '../../types/vector.js';
import { LiveColumns } from './live-columns.js';

/** Rows that exist as JS values at one time, in a step that has no column path. */
const CELL_BATCH = 4096;

/** A plan's outputs. */
export interface Batch {
  readonly columns: Column[];
  readonly rowCount: number;
}

function emptyColumn({ type, size = 0 }: Field): Column {
  return type === 'vector'
    ? new VectorColumn({ rows: 0, size, values: new Float64Array(0) })
    : buildColumn(type, []);
}

function cellByCell(step: Step, inputs: Column[], rowCount: number): Column {
  const parts: Column[] = [];
  const cells: Cell[] = inputs.map(() => null);
  const makesVectors = step.output?.type === 'vector';
  const entriesRead = inputs.reduce(
    (total, column) => total + (column instanceof VectorColumn ? column.matrix.values.length : column.length),
    0,
  );
  let entriesMade = 0;
  forEachRange(rowCount, CELL_BATCH, (start, end) => {
    const given = inputs.map((column) => column.slice(start, end).toArray());
    const results: Cell[] = [];
    try {
      for (let row = 0; row < end - start; row++) {
        for (let i = 0; i < cells.length; i++) cells[i] = given[i][row];
        const result = step.cell(cells);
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

/** Runs a plan on rows `start` to `end` of a table. An error gives its row by that table's numbering. */
export function runRows(plan: Plan, table: Table, start = 0, end = table.rowCount): Batch {
  const live = new LiveColumns(end - start);
  for (const field of plan.inputs) {
    const column = table.column(field.name);
    live.set(field, live.rowCount === column.length ? column : column.slice(start, end));
  }
  const lastUse = lastUses(plan);

  plan.steps.forEach((step, position) => {
    const inputs = step.inputs.map((input) => live.get(input));
    for (const input of step.inputs) if (lastUse.get(input) === position) live.delete(input);
    if (live.rowCount === 0) {
      if (step.output) live.set(step.output, emptyColumn(step.output));
      return;
    }
    let result: Column;
    try {
      if (step.observe) return step.observe(inputs);
      result = step.column?.(inputs) ?? cellByCell(step, inputs, live.rowCount);
    } catch (error) {
      if (!(error instanceof CinderError) || error.place.row === undefined) throw blame(error, step);
      throw blame(error.at({ row: start + live.originOf(error.place.row) }), step);
    }
    if (step.output) live.set(step.output, result);
    else live.keep(rowsWhere((result as NumberColumn).values as Uint8Array));
  });
  return { columns: plan.outputs.map((output) => live.get(output)), rowCount: live.rowCount };
}
