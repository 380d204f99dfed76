// Plans a vector map as a step.
import { VectorColumn } from '../columns/vector-column.js';
import { mapColumn, mapVector, type VectorMap } from '../linalg/vector-map.js';
import type { Field } from '../types/field.js';
import type { Input } from './accepted.js';
import type { Planner } from './planner.js';

/** Plans `field` as the map of `input`. */
export function mapVectors(
  planner: Planner,
  input: Input<VectorColumn>,
  field: Field,
  map: VectorMap,
): Input<VectorColumn> {
  return planner.map(input, field, {
    operation: map.operation,
    row: (vector) => mapVector(map, vector),
    column(column, context) {
      const mapped = mapColumn(map, column, context);
      const denseRows = column.denseRows?.map((isDense, row) =>
        Number(isDense && mapped?.indices && mapped.offsets[row + 1] - mapped.offsets[row] === mapped.size),
      );
      return mapped && new VectorColumn(mapped, undefined, undefined, denseRows);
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
  const field: Field = { name: outputCol, type: 'vector', size, firstSize: size ?? input.firstSize };
  return mapVectors(planner, input, field, map);
}
