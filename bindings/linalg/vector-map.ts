// What the stages share that map one vector to another.
import { CinderError } from '../base/cinder-error.js';
import type { VectorRows } from '../base/layouts.js';
import { VectorColumn } from '../columns/vector-column.js';
import type { Input } from '../plan/accepted.js';
import type { Planner } from '../plan/planner.js';
import type { Field } from '../types/field.js';
import type { Vector } from '../types/vector.js';

export interface VectorMap {
  /** The size that every input must have, if there is one. */
  readonly inputSize?: number;
  /** Left out, each output is as long as its input. */
  readonly outputSize?: number;
  vector(vector: Vector): Vector;
  /** The same for many vectors of one size, in a kernel; or `undefined`, to go through `vector`. */
  rows?(matrix: VectorRows): VectorRows | undefined;
}

export function wrongSize(found: number, expected: number, row?: number): CinderError {
  const reason = `The vector has size ${found}, but this stage takes size ${expected}. Build it from the same columns as in training.`;
  return new CinderError('SIZE_MISMATCH', reason, { row });
}

export function mapVector(map: VectorMap, vector: Vector): Vector {
  if (map.inputSize !== undefined && vector.size !== map.inputSize)
    throw wrongSize(vector.size, map.inputSize);
  return map.vector(vector);
}

/** The column's vectors, which must all have this size. */
export function rowsOfSize(column: VectorColumn, size: number): VectorRows {
  const row = column.firstOfOtherSize(size);
  if (row >= 0) throw wrongSize(column.sizeAt(row), size, row);
  return column.matrix;
}

/** Plans `field` as the map of `input`. */
export function mapVectors(
  planner: Planner,
  input: Input<VectorColumn>,
  field: Field,
  map: VectorMap,
): Field {
  return planner.map(input, field, {
    cell: (vector) => mapVector(map, vector),
    column(column) {
      const matrix = map.inputSize === undefined ? column.matrix : rowsOfSize(column, map.inputSize);
      const mapped = column.sizes ? undefined : map.rows?.(matrix);
      return mapped && new VectorColumn(mapped);
    },
  });
}

/** Plans `outputCol` as the map of `inputCol`, and gives the field to add. */
export function deriveVectors(
  planner: Planner,
  inputCol: string | Field,
  outputCol: string,
  map: VectorMap,
): Field {
  const input = planner.vectors(inputCol);
  const size = map.outputSize ?? map.inputSize ?? input.size;
  return mapVectors(
    planner,
    input,
    { name: outputCol, type: 'vector', size, firstSize: size ?? input.firstSize },
    map,
  );
}

export function planVectorMap(
  planner: Planner,
  columns: { inputCol: string; outputCol: string },
  map: VectorMap,
): void {
  planner.add(deriveVectors(planner, columns.inputCol, columns.outputCol, map));
}
