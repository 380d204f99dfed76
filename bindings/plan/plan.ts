import { locate, type Place } from '../base/cinder-error.js';
import type { Column } from '../columns/column.js';
import type { Cell } from '../types/data-type.js';
import type { Field } from '../types/field.js';

/**
 * One piece of a stage's work: it makes a column or, without an `output`, drops rows. Fields are told
 * apart by identity and not by name, so a stage may replace a column or keep one to itself.
 */
export interface Step {
  /** The stage's name, for errors. */
  readonly source: string;
  readonly inputs: readonly Field[];
  readonly output?: Field;
  /** One row's output, or whether to keep the row. */
  cell(cells: Cell[]): Cell;
  /** `cell` for a lone input that is not null. It spares a row an array and a call. */
  single?(value: Cell): Cell;
  /** Whether the same few texts come again and again as its input, so that its results are worth keeping. */
  readonly takesLabels?: boolean;
  /** The same for many rows, faster; or `undefined`, to go through `cell`. A filter gives a boolean column. */
  column?(columns: Column[]): Column | undefined;
  /** In place of both, for a step that only looks at the rows that come to it, as a fit does. */
  observe?(columns: Column[]): void;
}

export interface Plan {
  /** What is read from the table or row, by its name there. */
  readonly inputs: readonly Field[];
  readonly steps: readonly Step[];
  readonly outputs: readonly Field[];
}

/** Leaves out the steps that no output needs. One without an output is always needed. */
export function prune(inputs: readonly Field[], allSteps: readonly Step[], outputs: readonly Field[]): Plan {
  const needed = new Set(outputs);
  const steps: Step[] = [];
  for (const step of [...allSteps].reverse()) {
    if (step.output && !needed.has(step.output)) continue;
    steps.push(step);
    for (const input of step.inputs) needed.add(input);
  }
  return { inputs: inputs.filter((input) => needed.has(input)), steps: steps.reverse(), outputs };
}

/** The stage, and the column if it reads only one. */
export function placeOf(source: string, inputs: readonly Field[]): Place {
  return { source, column: inputs.length === 1 ? inputs[0].name : undefined };
}

/** Names the step's place in an error. */
export function blame(error: unknown, { source, inputs }: Step): unknown {
  return locate(error, placeOf(source, inputs));
}
