// The columns that a statement reads.
import { cast } from '../../../expr/values/cast.js';
import { type Expression, isSweepable } from '../../../expr/values/expression.js';
import { sweepColumn, sweepWithin } from '../../../expr/values/sweep.js';
import { type Accepted, ANY_TYPE } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import type { DataType } from '../../../types/data-type.js';
import { rangeOf } from '../../../types/decimal.js';
import type { Field } from '../../../types/field.js';
import type { SqlType } from '../../../types/sql-type.js';

/** A column, or an earlier item of the select list. Its field has another type where no column has `type`. */
export interface Source {
  readonly field: Field;
  readonly type: SqlType;
}

/** Gives a function that finds a column by its exact name. A row's null shows no type, and is taken as SQL's NULL. */
export function columnsOf(planner: Planner): (name: string) => Source {
  // The planner gives this back as the type of such a null. No column has it, so other stages are shown a double.
  const accepted: Accepted = { ...ANY_TYPE, usual: 'void' as DataType };
  const nulls = new Set<Field>();
  return (name) => {
    let field = planner.input(name, accepted);
    if (field.type === accepted.usual) {
      field = planner.derive([field], { name, type: 'double' }, { cell: () => null });
      nulls.add(field);
      planner.replace(field);
    }
    return { field, type: nulls.has(field) ? 'void' : field.type };
  };
}

/** The source as an expression, where it is input number `slot` of a step. */
export function read({ field, type }: Source, slot: number): Expression {
  const sweep = isSweepable(field.type) ? sweepColumn(slot) : undefined;
  const stored = {
    type: field.type,
    evaluate: (row) => row[slot],
    sweep: type === 'bigint' ? sweepWithin(sweep, rangeOf(type)) : sweep,
  } satisfies Expression;
  return type === 'void' ? { ...stored, type } : cast(stored, type);
}
