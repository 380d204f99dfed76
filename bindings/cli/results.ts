import { observedType } from '../columns/cast.js';
import type { Table } from '../columns/table.js';
import type { Transformer } from '../ml/stage/transformer.js';
import { Planner } from '../plan/planner.js';
import type { Step } from '../plan/step.js';
import { NULL_TYPE } from '../types/data-type.js';
import type { Field } from '../types/field.js';
import { trainingFields } from './conform.js';
import { stagesOf } from './models.js';

/** The columns that a model gives for a table, less those that one stage makes and a later one uses up. */
export function resultColumns(model: Transformer, table: Table): string[] {
  const planner = new Planner({
    names: table.names,
    has: (name) => table.has(name),
    // A column of nulls shows no type, so it is given one that its stage takes.
    field: (name, _, trained) =>
      observedType(table.column(name)) === NULL_TYPE ? trained : table.field(name),
  });
  const seen = new Set<Step>();
  const usedUp = new Set<Field>();
  planner.withStage(model.kind.name, trainingFields(model), () => {});
  for (const stage of stagesOf(model) as Transformer[]) {
    const earlier = new Set(planner.outputs);
    stage.buildPlan(planner);
    for (const step of planner.planFor(planner.outputs).steps) {
      if (seen.has(step) || !step.output) continue;
      seen.add(step);
      for (const input of step.inputs) if (earlier.has(input)) usedUp.add(input);
    }
  }
  const dropped = new Set(planner.outputs.filter((field) => usedUp.has(field)).map(({ name }) => name));
  return planner.names.filter((name) => table.has(name) || !dropped.has(name));
}
