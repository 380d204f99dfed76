// A model remembers the fields that it was fitted on, so that a row of JS values behaves as the table did.
import {
  check,
  flag,
  integerIn,
  listOf,
  nullable,
  oneOf,
  recordOf,
  type Rule,
  text,
} from '../base/validation.js';
import type { Table } from '../columns/table.js';
import type { Transformer } from '../ml/stage/transformer.js';
import { dataType } from '../types/data-type.js';
import type { Attribute, Field } from '../types/field.js';
import { ANY_TYPE } from './accepted.js';
import { Planner } from './planner.js';

/** As much of a table as planning needs. */
export type Columns = Pick<Table, 'names' | 'has' | 'field'> & Partial<Pick<Table, 'column'>>;

/** The columns that a table would have at this point of a plan. */
export function columnsAt(planner: Planner): Columns {
  return {
    names: planner.names,
    has: (name) => planner.has(name),
    field(name): Field {
      const field = planner.input(name, ANY_TYPE);
      return { ...field, firstSize: field.firstSize ?? field.size };
    },
  };
}

/** The columns that a table would have after these stages, which are not run. */
export function columnsAfter(stages: readonly Transformer[], table: Table): Columns {
  if (stages.length === 0) return table;
  const planner = new Planner(table);
  for (const stage of stages) stage.describe(planner);
  return columnsAt(planner);
}

/** The fields that a plan reads from a table. Slot attributes may be many, so only those that it used are kept. */
export function fieldsRead(table: Columns, describe: (planner: Planner) => void): Field[] {
  const usedSlots = new Map<string, readonly Attribute[]>();
  const planner = new Planner({
    names: table.names,
    has: (name) => table.has(name),
    column: table.column?.bind(table),
    field(name) {
      const { slots, ...field } = table.field(name);
      return slots ? { ...field, slots: () => usedSlots.set(name, slots()).get(name)! } : field;
    },
  });
  describe(planner);
  return planner.fieldsRead.map((field) => {
    const slots = usedSlots.get(field.name);
    return { ...field, slots: slots && (() => slots) };
  });
}

/** The keys are part of the saved format, so one that `Field` gains is not saved until it is named here. */
export function saveFields(fields: readonly Field[]): unknown {
  return fields.map(({ name, type, attribute, size, firstSize, slots, keepsStorage, isDeclared }) => ({
    name,
    type,
    attribute,
    size,
    firstSize,
    slots: slots?.(),
    keepsStorage,
    isDeclared,
  }));
}

function withoutNulls<T>(record: object): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== null)) as T;
}

/** An attribute in saved form. */
function savedAttribute(): Rule<Attribute> {
  const shape = recordOf({
    kind: oneOf('numeric', 'nominal', 'binary'),
    name: nullable(text),
    labels: nullable(listOf(text)),
    categories: nullable(integerIn(0)),
    ordinal: nullable(flag),
  });
  return {
    expected: shape.expected,
    read(value) {
      const attribute = shape.read(value);
      return attribute && withoutNulls<Attribute>(attribute);
    },
  };
}

export function loadFields(saved: unknown): Field[] {
  const shape = recordOf({
    name: text,
    type: dataType,
    attribute: nullable(savedAttribute()),
    size: nullable(integerIn(0)),
    firstSize: nullable(integerIn(0)),
    slots: nullable(listOf(savedAttribute())),
    keepsStorage: nullable(flag),
    isDeclared: nullable(flag),
  });
  return check('inputs', saved, listOf(shape), 'INVALID_MODEL').map(({ slots, ...field }) =>
    withoutNulls<Field>({ ...field, slots: slots && (() => slots) }),
  );
}
