import { CinderError } from '../../../base/errors.js';
import type { NumberColumn } from '../../../columns/number-column.js';
import type { RunContext } from '../../../columns/scalar-function.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { oneHotVector } from '../../../linalg/one-hot.js';
import type { Input } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { categoryCount, type Field } from '../../../types/field.js';
import { categoryNames, unseenCategory } from './nominal.js';

interface OneHot {
  readonly categories: number;
  readonly dropLast: boolean;
  /** Whether values outside the categories share an extra one, which is then the last. */
  readonly keepsInvalid: boolean;
  /** Whether a value past the categories gives a vector of zeros, as in Spark 2's OneHotEncoder. */
  readonly ignoresExcess?: boolean;
}

/** The number of categories that a column's attribute declares, if it does. */
export function declaredCategories({ name, attribute }: Field): number | undefined {
  if (attribute?.kind !== 'numeric') return categoryCount(attribute);
  const reason =
    'It is marked as continuous, so it has no categories. Use Bucketizer or StringIndexer first.';
  throw new CinderError('WRONG_TYPE', reason, { column: name });
}

function checkDeclared(input: Field, { categories, dropLast, keepsInvalid }: OneHot): void {
  const declared = declaredCategories(input);
  if (declared === undefined) return;
  const place = { column: input.name };
  if (declared !== categories) {
    const reason = `It has ${declared} categories, but had ${categories} in training. Index it as it was indexed then.`;
    throw new CinderError('SIZE_MISMATCH', reason, place);
  }
  if (declared > 1 || !dropLast || keepsInvalid) return;
  const reason =
    "It has fewer than two categories, so dropping the last leaves nothing to encode. Leave it out, or set handleInvalid to 'keep'.";
  throw new CinderError('INVALID_VALUE', reason, place);
}

/** Spark cuts off a fraction. */
function slotOf(value: number, { categories, keepsInvalid, ignoresExcess }: OneHot, row?: number): number {
  if (value >= 0 && value < categories) return value | 0;
  if (keepsInvalid || (ignoresExcess && !(value < 0))) return categories;
  throw unseenCategory(value, row);
}

function encodeColumn(
  { values, validity }: NumberColumn,
  encoding: OneHot,
  size: number,
  { allocate }: RunContext,
): VectorColumn {
  const rows = values.length;
  const offsets = allocate(Uint32Array, rows + 1);
  offsets[0] = 0;
  const indices = allocate(Int32Array, rows);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const slot = validity?.[row] === 0 ? size : slotOf(values[row], encoding, row);
    indices[count] = slot;
    offsets[row + 1] = count += Number(slot < size);
  }
  const ones = allocate(Float64Array, count).fill(1);
  const matrix = { rows, size, offsets, indices: indices.subarray(0, count), values: ones };
  return new VectorColumn(matrix, validity);
}

/** Plans a column of sparse vectors with a slot for each category, and gives its field. */
export function deriveOneHot(
  planner: Planner,
  input: Input<NumberColumn>,
  name: string,
  encoding: OneHot,
): Field {
  checkDeclared(input, encoding);
  const { categories, dropLast, keepsInvalid } = encoding;
  const size = categories + Number(keepsInvalid) - Number(dropLast);
  const slots: Field['slots'] = () =>
    [...categoryNames({ kind: 'nominal', labels: input.attribute?.labels, categories }), 'invalidValues']
      .slice(0, size)
      .map((label) => ({ kind: 'binary', name: label }));

  const field: Field = { name, type: 'vector', size, slots, keepsStorage: true };
  return planner.derive([input], field, {
    operation: { kind: 'oneHot', categories, size },
    row: ([value]) => (value === null ? null : oneHotVector(slotOf(value, encoding), size)),
    column: ([column], context) => encodeColumn(column, encoding, size, context),
  });
}
