// Runs a plan on a few rows at a time, so that intermediate columns stay in the processor's cache.
import { within } from '../../base/errors.js';
import { allocate } from '../../base/typed-arrays.js';
import type { Column } from '../../columns/column.js';
import { RunContext } from '../../columns/scalar-function.js';
import type { Table } from '../../columns/table.js';
import type { Plan, Step } from '../../plan/step.js';
import { isArrayType } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { Arena } from './arena.js';
import { allocatingCollector, bufferCollector, type Collector } from './collectors.js';
import type { OutputBuffers } from './output-buffers.js';
import { type PlanOutput, runPlan } from './run-plan.js';

const MIN_ROWS = 256;
const FIRST_ROWS = 1024;
const MAX_ROWS = 16_384;
const BATCH_BYTES = 2 ** 19;

/** The step, told where its output is to end up. */
function withOutputBuffer(step: Step, arena: Arena, collector: Collector | undefined): Step {
  if (!step.column || !collector) return step;
  return {
    ...step,
    column(columns, context) {
      arena.outputBuffer = collector.next?.(columns[0]?.length ?? 0);
      const result = step.column!(columns, context);
      arena.outputBuffer = undefined;
      return result;
    },
  };
}

export function runInBatches(plan: Plan, table: Table, into?: OutputBuffers): PlanOutput {
  const { inputs, steps, outputs } = plan;
  const [read, wanted] = [new Set(inputs), new Set(outputs)];
  const hasIntermediates = steps.some(
    ({ output, operation }) => output && !wanted.has(output) && operation?.kind !== 'toDouble',
  );
  if (!into?.size && (!hasIntermediates || table.rowCount <= FIRST_ROWS)) return runPlan(plan, table);

  const keepsRows = steps.every(({ output }) => output);
  const collectors = new Map<Field, Collector>();
  for (const field of outputs) {
    const given = into?.get(field.name);
    if (given) collectors.set(field, bufferCollector(given, field.type === 'vector', field.size));
    else if (!keepsRows || !read.has(field)) collectors.set(field, allocatingCollector(table.rowCount));
  }
  const arena = new Arena();
  // Collectors keep an array column as it is, so it must not lie in memory that is used again.
  const reuses = !outputs.some((field) => isArrayType(field.type) && !read.has(field));
  const collected = [...collectors.keys()];
  const used = new Set(steps.flatMap((step) => step.inputs));
  const batchPlan: Plan = {
    inputs: inputs.filter((input) => collectors.has(input) || used.has(input)),
    steps: steps.map((step) => withOutputBuffer(step, arena, collectors.get(step.output!))),
    outputs: collected,
  };

  let [start, rows, rowCount] = [0, FIRST_ROWS, 0];
  do {
    const end = Math.min(table.rowCount, start + rows);
    const batch = runPlan(batchPlan, table, {
      start,
      end,
      context: new RunContext(reuses ? arena.allocate : allocate),
    });
    collected.forEach((field, i) =>
      within({ column: field.name }, () => collectors.get(field)!.add(batch.columns[i])),
    );
    rowCount += batch.rowCount;
    const bytesPerRow = arena.demand / (end - start);
    rows = Math.max(MIN_ROWS, Math.min(MAX_ROWS, Math.floor(BATCH_BYTES / bytesPerRow)));
    start = end;
    if (start < table.rowCount) arena.reset(Math.min(rows, table.rowCount - start) * bytesPerRow);
  } while (start < table.rowCount);

  const finished = new Map<Field, Column>([...collectors].map(([field, each]) => [field, each.finish()]));
  return { columns: outputs.map((field) => finished.get(field) ?? table.column(field.name)), rowCount };
}
