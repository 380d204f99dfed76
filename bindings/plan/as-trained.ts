// A table whose types were guessed is taken as its rows would be, by the types that the model was fitted on.
import { unlessRefused } from '../base/errors.js';
import { convertColumn } from '../columns/build-column.js';
import { castColumn } from '../columns/cast.js';
import type { Column } from '../columns/column.js';
import { withoutNegativeZero } from '../columns/number-column.js';
import type { ColumnFunction } from '../columns/scalar-function.js';
import { widensTo } from '../types/coercion.js';
import { type DataType, isDecimal, isFloating, isIntegral, isNumeric } from '../types/data-type.js';
import { type Field, withChanges } from '../types/field.js';
import { conversionTo } from '../types/js-values.js';
import { conversionFor, type Typed } from '../types/logical-type.js';

/** A column that was whole in training may hold any number, so it keeps its storage. */
export function typesFor(given: DataType, { type, logicalType }: Field): Typed {
  if (!isIntegral(type) || !isNumeric(given) || widensTo(given, type)) return { type, logicalType };
  return { type: given === 'bigint' ? given : 'double', logicalType: type };
}

function allConvert(column: Column, type: DataType): boolean {
  const convert = conversionTo(type);
  for (let row = 0; row < column.length; row++)
    if (!column.isNull(row) && unlessRefused(() => convert(column.valueAt(row))) === undefined) return false;
  return true;
}

/** `dtypes` calls a decimal a double, so between those two the model decides even for a declared column. */
export function withDigitsOf(trained: Field, given: Field): Field {
  const differs = given.type === trained.type && !given.logicalType !== !trained.logicalType;
  return differs ? withChanges(given, { logicalType: trained.logicalType }) : given;
}

/** The field that a model takes a column as, which may be its own. `sample` has its cells, or some of a stream's. */
export function asTrained(given: Field, trained: Field, sample: Column): Field {
  if (!given.isInferred) return withDigitsOf(trained, given);
  const isOfKind = given.type === trained.type || (isNumeric(given.type) && isNumeric(trained.type));
  // What no row could hold is left for the stage to take or refuse.
  if (!isOfKind && !allConvert(sample, trained.type)) return given;
  const { attribute = trained.attribute, firstSize = trained.firstSize } = given;
  const { size, slots, keepsStorage } =
    given.slots || given.size || firstSize !== trained.firstSize ? given : trained;
  const { type, logicalType } = typesFor(given.type, trained);
  const changes = { type, logicalType, attribute, size, firstSize, slots, keepsStorage };
  const isSame = (Object.keys(changes) as (keyof typeof changes)[]).every(
    (key) => given[key] === changes[key],
  );
  return isSame ? given : withChanges(given, changes);
}

/** Converts cells as a row's values are for this field. */
export function conforming(field: Field): ColumnFunction {
  const { type, logicalType = type } = field;
  const convert = conversionFor(field);
  return {
    row: ([cell]) => (cell === null ? null : cell === 0 && isIntegral(logicalType) ? 0 : convert(cell)!),
    column([given]) {
      const column = (isFloating(logicalType) && given.widenedTo?.('double')) || given;
      const isPlain =
        !isDecimal(logicalType) && (column.type === type || (type === 'double' && isNumeric(column.type)));
      if (!isPlain) return convertColumn(type, column.toArray(), convert);
      const cast = castColumn(column, type);
      return isIntegral(logicalType) ? withoutNegativeZero(cast) : cast;
    },
  };
}
