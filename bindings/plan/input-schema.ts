// A model keeps the fields that it was fitted on, so that a row of JS values behaves as the table did.
import { getOrInsert } from '../base/maps.js';
import { type DataType, isDecimal, isIntegral } from '../types/data-type.js';
import { type Attribute, type Field, withChanges } from '../types/field.js';
import { ANY_TYPE } from './accepted.js';
import { Planner } from './planner.js';
import type { PlanSource } from './source.js';

/** A source whose columns have types of their own, as a table's do. */
export interface TypedSource extends PlanSource {
  field(name: string): Field;
}

/** The columns that a table would have at this point of a plan. */
export function sourceAt(planner: Planner): TypedSource {
  return {
    get names() {
      return planner.names;
    },
    has: (name) => planner.has(name),
    field(name): Field {
      const field = planner.input(name, ANY_TYPE);
      return withChanges(field, { firstSize: field.firstSize ?? field.size });
    },
  };
}

/** It is made here, apart from any closure that could see a table. */
export const constantSlots = (slots: readonly Attribute[] | null | undefined): Field['slots'] =>
  slots ? () => slots : undefined;

/** The fields that `plan` reads from a source. Slot attributes may be many, so only those that it used are kept. */
export function inputSchemaOf(source: TypedSource, plan: (planner: Planner) => void): Field[] {
  const usedSlots = new Map<string, readonly Attribute[]>();
  const planner = new Planner({
    get names() {
      return source.names;
    },
    has: (name) => source.has(name),
    column: source.column?.bind(source),
    sample: source.sample?.bind(source),
    field(name) {
      const field = source.field(name);
      const { slots } = field;
      return slots ? { ...field, slots: () => getOrInsert(usedSlots, name, slots) } : field;
    },
  });
  plan(planner);
  planner.finish([]);
  // The stage that took a column by its own training will do so again.
  const own = planner.fieldsRead.filter((field) => !planner.isConformed(field));
  return own.map((field) => {
    const slots = constantSlots(usedSlots.get(field.name));
    const { type, logicalType } = field;
    if (!logicalType || isDecimal(logicalType)) return withChanges(field, { slots });
    // Whole numbers with others among them are what a model takes a whole column as.
    return withChanges(field, {
      type: isIntegral(logicalType) ? (logicalType as DataType) : type,
      logicalType: undefined,
    });
  });
}
