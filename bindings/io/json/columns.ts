// Decides which columns the records make, and their types.
import { within } from '../../base/errors.js';
import { ArrayColumn } from '../../columns/array-column.js';
import type { Column } from '../../columns/column.js';
import type { NamedColumn } from '../../columns/table.js';
import { type DataType, MAX_ARRAY_DEPTH } from '../../types/data-type.js';
import { conversionTo } from '../../types/js-values.js';
import { MAX_PARENT_NAME_LENGTH, memberName } from '../structs.js';
import { checkColumns, checkImpliedNulls } from '../table-limits.js';
import { convert, longAt, NON_EMPTY, NUMBERS, vectorsIn } from './convert.js';
import { Kind, stringAt } from './scanner.js';
import { MAX_MEMBERS, type Members, type Values } from './values.js';

/** Every integer of this many characters fits in 64 bits. */
const SAFE_DIGITS = 18;

function scalarType(values: Values, inferTimestamp: boolean): DataType {
  const { bytes, typeStats } = values;
  const kinds = values.kinds & NON_EMPTY;
  const all = (holds: (start: number, end: number) => unknown): boolean => {
    values.visit(NON_EMPTY, (_, start, end) => (typeStats.isText ||= !holds(start, end)));
    return !typeStats.isText;
  };
  if (kinds === Kind.boolean) return 'boolean';
  if (kinds === Kind.integer) {
    return all((start, end) => end - start <= SAFE_DIGITS || longAt(bytes, start, end)) ? 'bigint' : 'string';
  }
  if (kinds & (Kind.integer | Kind.double) && !(kinds & ~NUMBERS)) return 'double';
  if (!inferTimestamp || kinds !== Kind.string) return 'string';
  const toTimestamp = conversionTo('timestamp');
  return all((start, end) => toTimestamp(stringAt(bytes, start, end))) ? 'timestamp' : 'string';
}

/** One column. Objects that are not vectors stay JSON text, as do values of mixed kinds. */
function inferColumn(values: Values, inferTimestamp: boolean, depth = 0): Column {
  const kinds = values.kinds & NON_EMPTY;
  if (kinds === Kind.array && depth < MAX_ARRAY_DEPTH) {
    const { items, offsets, validity } = values.items();
    return new ArrayColumn(inferColumn(items, inferTimestamp, depth + 1), offsets, validity);
  }
  if (kinds === Kind.object && depth > 0 && !values.typeStats.isText) {
    const { members, validity } = values.members();
    const vectors = vectorsIn(members, validity);
    if (vectors) return vectors;
    values.typeStats.isText = true;
  }
  return convert(values, scalarType(values, inferTimestamp));
}

export function inferredColumns(records: Members, rows: number, inferTimestamp: boolean): NamedColumn[] {
  let [width, names] = [0, 0];
  /** Records that share few names make a table of nearly all nulls, which grows as the square of the text. */
  const count = (members: readonly unknown[], replaced: number): void => {
    width += members.length - replaced;
    names += members.length;
    checkColumns(width);
    checkImpliedNulls(names * rows - records.bytes.length, 'Pass a schema of the columns to keep.');
  };
  /** An object's own members each become a column. */
  const columnsOf = (name: string, values: Values): NamedColumn[] => {
    const { typeStats } = values;
    if ((values.kinds & NON_EMPTY) === Kind.object && !typeStats.isText) {
      const { members, validity } = values.members();
      const vectors = typeStats.isStruct ? undefined : vectorsIn(members, validity);
      if (vectors) return [[name, vectors]];
      typeStats.isStruct = true;
      typeStats.isText = members.length > MAX_MEMBERS || name.length > MAX_PARENT_NAME_LENGTH;
      if (members.length > 0 && !typeStats.isText) {
        count(members, 1);
        return members.flatMap(([key, each]) => columnsOf(memberName(name, key), each));
      }
    }
    return [[name, inferColumn(values, inferTimestamp)]];
  };
  const members = records.sorted(rows);
  count(members, 0);
  return members.flatMap(([name, values]) => within({ column: name }, () => columnsOf(name, values)));
}
