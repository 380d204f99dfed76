import { CinderError, type Place } from '../base/errors.js';
import type { Column } from '../columns/column.js';
import type { ColumnFunction } from '../columns/scalar-function.js';
import type { VectorOperation } from '../linalg/vector-map.js';
import type { Field } from '../types/field.js';

/**
 * What a step computes, as data. It covers the usual values: a number, a known label, a category in range
 * and a vector of the right size. For any other, the step's `row` has the answer or the error.
 */
export type Operation =
  | { readonly kind: 'toDouble' | 'assemble' }
  | { readonly kind: 'lookup'; readonly indices: ReadonlyMap<string | null, number> }
  | { readonly kind: 'oneHot'; readonly categories: number; readonly size: number }
  | VectorOperation;

/**
 * One piece of a stage's work. It makes a column or, without an `output`, keeps the rows for which it gives true.
 * Fields are told apart by identity and not by name, so a stage may replace a column or keep one to itself.
 */
export interface Step extends ColumnFunction {
  /** The stage's name, for errors. */
  readonly stage: string;
  readonly inputs: readonly Field[];
  readonly output?: Field;
  readonly operation?: Operation;
}

export interface Plan {
  /** What is read from the table or row, by its name there. */
  readonly inputs: readonly Field[];
  readonly steps: readonly Step[];
  readonly outputs: readonly Field[];
}

/** Leaves out the inputs and steps that no output needs. A filter is always needed. */
export function prune({ inputs, steps, outputs }: Plan): Plan {
  const needed = new Set(outputs);
  const kept = [...steps].reverse().filter((step) => {
    if (step.output && !needed.has(step.output)) return false;
    for (const input of step.inputs) needed.add(input);
    return true;
  });
  return { inputs: inputs.filter((input) => needed.has(input)), steps: kept.reverse(), outputs };
}

/** Whether the results could depend on a number's type, as an imputed mean or a label does. */
export function dependsOnType({ steps }: Plan, input: Field): boolean {
  return steps.some((step) => step.inputs.includes(input) && step.operation?.kind !== 'toDouble');
}

/** Where an error happened: the stage, and the column if it reads only one. */
export function placeOf({ stage, inputs }: Pick<Step, 'stage' | 'inputs'>): Place {
  return { source: stage, column: inputs.length === 1 ? inputs[0].name : undefined };
}

export function nullValue(row?: number): CinderError {
  const reason =
    'The value is null, which this stage cannot take. Drop or fill such rows first, as dropna and fillna do.';
  return new CinderError('NULL_VALUE', reason, { row });
}

export function checkNoNull<C extends Column>(column: C): C {
  if (column.validity) throw nullValue(column.firstNull());
  return column;
}
