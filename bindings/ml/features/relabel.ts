import type { Planner } from '../../plan/planner.js';
import type { Field } from '../../types/field.js';

/** The same values, not copied, under another field. */
export function relabel(planner: Planner, input: Field, changes: Partial<Field>): Field {
  return planner.derive(
    [input],
    { ...input, ...changes },
    { cell: ([cell]) => cell, column: ([column]) => column },
  );
}
