import { CinderError, within } from '../../../base/errors.js';
import type { Floats, VectorRows } from '../../../base/typed-arrays.js';
import type { ArrayColumn } from '../../../columns/array-column.js';
import type { Table } from '../../../columns/table.js';
import type { VectorColumn } from '../../../columns/vector-column.js';
import { toDense } from '../../../columns/vector-rows.js';
import { runPlan } from '../../../exec/table/run-plan.js';
import { transformTable } from '../../../exec/table/run-table.js';
import { rowsOfSize } from '../../../linalg/vector-map.js';
import type { Accepted } from '../../../plan/accepted.js';
import { type Plannable, Planner } from '../../../plan/planner.js';
import { checkNoNull } from '../../../plan/step.js';
import type { Field } from '../../../types/field.js';
import type { ColumnPair } from '../../stage/column-pairs.js';
import type { HashFamily } from './hashing.js';

/** As much of a model as a search needs. */
export interface Hasher extends Plannable {
  readonly columns: ColumnPair;
  readonly family: HashFamily;
  /** The vectors that it hashes. */
  planInput(planner: Planner): Field;
}

/** A table that has the model's output, with the two columns that a search reads. */
export interface HashedTable {
  readonly table: Table;
  readonly vectors: VectorRows;
  /** The hashes of each row in turn. */
  readonly hashes: Floats;
}

const HASHES: Accepted<ArrayColumn<VectorColumn>> = {
  expected: "this model's hashes (drop or rename it to have them made)",
  usual: 'array<vector>',
  includes: (type) => type === 'array<vector>',
};

function hashesIn({ items, offsets, validity }: ArrayColumn<VectorColumn>, tables: number): Floats {
  const isRegular = !validity && !items.validity && items.firstOfOtherSize(1) < 0;
  if (isRegular && offsets.every((offset, row) => offset === row * tables))
    return toDense(items.matrix).values;
  const reason = `Each row must hold this model's hashes: ${tables} vectors of size 1. Drop the column to have them made.`;
  throw new CinderError('SIZE_MISMATCH', reason);
}

/** As in Spark, hashes that the table already has are used, so that many searches need them made only once. */
export function hashTable(hasher: Hasher, given: Table): HashedTable {
  const { inputCol, outputCol } = hasher.columns;
  const { inputSize, outputSize: tables } = hasher.family.hashes;
  const table = given.has(outputCol) ? given : transformTable(hasher, given);
  const planner = new Planner(table);
  const input = hasher.planInput(planner);
  const plan = planner.finish([input, planner.input(outputCol, HASHES)]);
  const [vectors, hashes] = runPlan(plan, table).columns as [VectorColumn, ArrayColumn<VectorColumn>];
  return {
    table,
    vectors: within({ column: inputCol }, () => rowsOfSize(checkNoNull(vectors), inputSize)),
    hashes: within({ column: outputCol }, () => hashesIn(hashes, tables)),
  };
}
