import { CinderError } from '../../../base/errors.js';
import { checkAllocation, checkDescribed, checkSlotCount } from '../../../base/limits.js';
import { listOf } from '../../../base/validation.js';
import type { NumberColumn } from '../../../columns/number-column.js';
import { rowsWhere } from '../../../columns/storage.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { assembleCells, assembleColumns } from '../../../linalg/assemble.js';
import { type Accepted, type Input, VECTOR } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { skipMissing } from '../../../plan/skip-missing.js';
import { type Cell, isNumeric } from '../../../types/data-type.js';
import { type Attribute, describeSlots, type Field } from '../../../types/field.js';
import { DenseVector, type Vector, zeros } from '../../../types/vector.js';
import { transformer } from '../../stage/define.js';
import { columnName, invalidHandling, outputName, required } from '../../stage/param.js';

const params = {
  /** The numeric, boolean and vector columns to join, in order. */
  inputCols: required(listOf(columnName)),
  /** The column of joined vectors. */
  outputCol: outputName(),
  /** For a null, or a NaN in a numeric column: fail, drop the row, or put NaN in the vector. */
  handleInvalid: invalidHandling(),
};

const FEATURE: Accepted = {
  expected: 'numeric, boolean or a vector (StringIndexer turns text into numbers)',
  usual: 'double',
  includes: (type) => isNumeric(type) || type === 'boolean' || VECTOR.includes(type),
};

function slotsOf(field: Field): Attribute[] {
  const { name, type, attribute, slots } = field;
  if (type !== 'vector') return [{ ...(attribute ?? { kind: 'numeric' }), name }];
  if (slots) return slots().map((slot, i) => ({ ...slot, name: `${name}_${slot.name ?? i}` }));
  return describeSlots(field.size ?? field.firstSize ?? 0, (i) => ({
    kind: 'numeric',
    name: `${name}_${i}`,
  }));
}

function outputField(name: string, inputs: readonly Field[]): Field {
  const sizes = inputs.map((input) => (input.type === 'vector' ? (input.size ?? input.firstSize) : 1));
  if (sizes.includes(undefined)) return { name, type: 'vector' };
  const size = sizes.reduce((total: number, each) => total + each!, 0);
  checkSlotCount(size);
  let described: Attribute[] | undefined;
  const slots = (): Attribute[] => {
    checkDescribed(size);
    return (described ??= inputs.flatMap(slotsOf));
  };
  return { name, type: 'vector', size, slots };
}

/** A column may be listed many times, and a null may stand for a long vector, so the result can outgrow the input. */
function checkColumns(columns: readonly (NumberColumn | VectorColumn)[], inputs: readonly Field[]): void {
  const storedIn = (column: NumberColumn | VectorColumn): number =>
    column instanceof VectorColumn ? column.matrix.values.length : column.length;
  let [size, stored, given] = [0, 0, 0];
  columns.forEach((column, i) => {
    const isVector = column instanceof VectorColumn;
    size += isVector ? column.matrix.size : 1;
    stored += storedIn(column);
    if (isVector && column.validity) stored += rowsWhere(column.validity, 0).length * (inputs[i].size ?? 0);
  });
  for (const column of new Set(columns)) given += storedIn(column);
  checkSlotCount(size);
  checkAllocation('The joined vectors', 8 * stored, 8 * given);
}

/** What a cell adds to the vector. */
function partOf(cell: Cell, input: Field, keepsInvalid: boolean): number | Vector {
  if (cell !== null && (keepsInvalid || !Number.isNaN(cell))) return cell as number | Vector;
  if (keepsInvalid) return input.type === 'vector' ? new DenseVector(zeros(input.size!).fill(NaN)) : NaN;
  const reason = `The value is ${cell}. Fill it first, as Imputer does, or set handleInvalid to 'skip' or 'keep'.`;
  throw new CinderError(cell === null ? 'NULL_VALUE' : 'INVALID_VALUE', reason, { column: input.name });
}

/** Joins numeric, boolean and vector columns into one vector column. */
export class VectorAssembler extends transformer({ name: 'VectorAssembler', params, spark: 'feature' }) {
  protected override plan(planner: Planner): void {
    const { inputCols, outputCol, handleInvalid } = this.params;
    const keepsInvalid = handleInvalid === 'keep';
    const inputs = inputCols.map((name): Input<NumberColumn | VectorColumn> => {
      const field = planner.input(name, FEATURE);
      return VECTOR.includes(field.type) ? planner.vectors(field) : planner.numbers(field);
    });
    const unsized = inputs.find((input) => input.type === 'vector' && input.size === undefined);
    if (keepsInvalid && unsized) {
      const reason =
        "With handleInvalid 'keep', a vector's size must be known in case it is null. Declare it with VectorSizeHint.";
      throw new CinderError('INVALID_PARAM', reason, { column: unsized.name });
    }
    if (handleInvalid === 'skip') skipMissing(planner, inputs);

    // Spark names the slots as inputCols spells the columns.
    const named = this.resolvesNames ? inputs.map((input, i) => ({ ...input, name: inputCols[i] })) : inputs;
    const output = planner.derive(inputs, outputField(outputCol, named), {
      operation: { kind: 'assemble' },
      row: (cells) =>
        assembleCells(cells, keepsInvalid) ??
        assembleCells(
          cells.map((cell, i) => partOf(cell, inputs[i], keepsInvalid)),
          true,
        )!,
      column(columns, context) {
        checkColumns(columns, inputs);
        const isIrregular = columns.some(
          (column) => column instanceof VectorColumn && (column.validity ?? column.sizes),
        );
        if (isIrregular || columns.length === 0) return undefined;
        const { matrix, denseRows, anyNaN } = assembleColumns(columns, context.allocate);
        // Going row by row finds the first invalid cell and names it.
        return anyNaN && !keepsInvalid
          ? undefined
          : new VectorColumn(matrix, undefined, undefined, denseRows);
      },
    });
    planner.add(output);
  }
}
