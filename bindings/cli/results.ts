import type { Table } from '../columns/table.js';
import { shownType, UNSHOWN } from '../columns/widening.js';
import type { Transformer } from '../ml/stage/transformer.js';
import type { Step } from '../plan/plan.js';
import { Planner } from '../plan/planner.js';
import type { Field } from '../types/field.js';
import { trainingFields } from './conform.js';
import { stagesOf } from './models.js';

/** The columns that a model gives for a table, less those that one stage makes and a later one uses up. */
export function resultColumns(model: Transformer, table: Table): string[] {
  const planner = new Planner({
    names: table.names,
    has: (name) => table.has(name),
    // A column of nulls shows no type, so it is given one that its stage takes.
    field: (name, usual, remembered) =>
      shownType(table.column(name)) === UNSHOWN ? (remembered ?? { name, type: usual }) : table.field(name),
  });
  const seen = new Set<Step>();
  const usedUp = new Set<Field>();
  planner.enter(model.kind.name, trainingFields(model), () => {});
  for (const stage of stagesOf(model) as Transformer[]) {
    const earlier = new Set(planner.outputs);
    stage.describe(planner);
    for (const step of planner.finish(planner.outputs).steps) {
      if (seen.has(step) || !step.output) continue;
      seen.add(step);
      for (const input of step.inputs) if (earlier.has(input)) usedUp.add(input);
    }
  }
  const dropped = new Set(planner.outputs.filter((field) => usedUp.has(field)).map(({ name }) => name));
  return planner.names.filter((name) => table.has(name) || !dropped.has(name));
}
