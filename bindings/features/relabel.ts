import type { Field } from '../data/field.js';
import type { Planner } from '../stage/planner.js';

/** The same values, not copied, under another field. */
export function relabel(planner: Planner, input: Field, changes: Partial<Field>): Field {
  return planner.derive(
    [input],
    { ...input, ...changes },
    { cell: ([cell]) => cell, column: ([column]) => column },
  );
}
