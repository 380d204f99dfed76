// Decides which columns the records make, and their types.
import { ArrayColumn } from '../../data/array-column.js';
import { buildColumn } from '../../data/build-column.js';
import { conversionTo } from '../../data/cells.js';
import type { Column } from '../../data/column.js';
import { type DataType, DEEPEST_ARRAY } from '../../data/types.js';
import { CinderError, within } from '../../errors/cinder-error.js';
import { memberName, type NamedColumn } from '../structs.js';
import { convert, FILLED, longAt, NUMBERS, vectorsIn } from './convert.js';
import { Kind, stringAt } from './scanner.js';
import type { Members, Values } from './values.js';

/** Every integer of this many characters fits in 64 bits. */
const SAFE_DIGITS = 18;
/** An object with more names than this is a map from data to data, and no set of columns. */
const MOST_MEMBERS = 1000;
/** Records that share few names make a table of nearly all nulls, which grows as the square of the text. */
const MOST_EMPTY_CELLS = 2 ** 28;

function scalarType(values: Values, rows: number, inferTimestamp: boolean): DataType {
  const { bytes, evidence } = values;
  const kinds = values.kinds & FILLED;
  const all = (holds: (start: number, end: number) => unknown): boolean => {
    values.visit(rows, FILLED, (_, start, end) => (evidence.isText ||= !holds(start, end)));
    return !evidence.isText;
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
function inferColumn(values: Values, rows: number, inferTimestamp: boolean, depth = 0): Column {
  const kinds = values.kinds & FILLED;
  if (kinds === Kind.array && depth < DEEPEST_ARRAY) {
    const { items, offsets, validity } = values.items(rows);
    return new ArrayColumn(inferColumn(items, offsets[rows], inferTimestamp, depth + 1), offsets, validity);
  }
  if (kinds === Kind.object && depth > 0 && !values.evidence.isText) {
    const { members, validity } = values.members(rows);
    const vectors = vectorsIn(members.sorted(), validity);
    if (vectors) return vectors;
    values.evidence.isText = true;
  }
  return convert(values, rows, scalarType(values, rows, inferTimestamp));
}

/** The columns of one member: an object's own members each become one. */
function inferColumns(name: string, values: Values, rows: number, inferTimestamp: boolean): NamedColumn[] {
  const { evidence } = values;
  if ((values.kinds & FILLED) === Kind.object && !evidence.isText) {
    const { members, validity } = values.members(rows);
    const sorted = members.sorted();
    const vectors = evidence.isStruct ? undefined : vectorsIn(sorted, validity);
    if (vectors) return [[name, vectors]];
    evidence.isStruct = true;
    evidence.isText = sorted.length > MOST_MEMBERS;
    if (sorted.length > 0 && !evidence.isText) {
      return sorted.flatMap(([key, each]) => inferColumns(memberName(name, key), each, rows, inferTimestamp));
    }
  }
  return [[name, inferColumn(values, rows, inferTimestamp)]];
}

export function inferredColumns(records: Members, rows: number, inferTimestamp: boolean): NamedColumn[] {
  const members = records.sorted();
  if (members.length * rows > MOST_EMPTY_CELLS + (members[0]?.[1].bytes.length ?? 0)) {
    const reason = `${rows} records with ${members.length} names among them would be nearly all nulls. Pass a schema of the columns to keep.`;
    throw new CinderError('TOO_LARGE', reason);
  }
  return members.flatMap(([name, values]) =>
    within({ column: name }, () => inferColumns(name, values, rows, inferTimestamp)),
  );
}

/** The columns of a schema, in its order. One that no record has is null, as in Spark. */
export function declaredColumns(
  records: Members,
  rows: number,
  schema: readonly [string, DataType][],
): NamedColumn[] {
  const found = new Map<string, Values>();
  const gather = (name: string, values: Values): void => {
    if (!found.has(name)) found.set(name, values);
    if (!(values.kinds & Kind.object)) return;
    if (!schema.some(([wanted]) => wanted.startsWith(memberName(name, '')))) return;
    for (const [key, each] of values.members(rows).members.sorted()) gather(memberName(name, key), each);
  };
  for (const [name, values] of records.sorted()) gather(name, values);
  return schema.map(([name, type]) => {
    const values = found.get(name);
    if (!values) return [name, buildColumn(type, new Array(rows).fill(null))];
    return [name, within({ column: name }, () => convert(values, rows, type))];
  });
}

/** Inferred columns, in which the declared ones replace those of their names and their members, or else are added. */
export function withDeclared(
  inferred: readonly NamedColumn[],
  declared: readonly NamedColumn[],
): NamedColumn[] {
  const isWithin = (name: string, parent: string): boolean => name.startsWith(memberName(parent, ''));
  // An object that has only been null so far is a column of its own, which gives way to its declared members.
  const isReplaced = ([name, { validity, length }]: NamedColumn): boolean =>
    declared.some(
      ([given]) =>
        name === given ||
        isWithin(name, given) ||
        (isWithin(given, name) && !(validity?.includes(1) ?? length)),
    );
  const sortKey = ([name]: NamedColumn): string => name.replaceAll('.', '\0');
  const columns = inferred.filter((column) => !isReplaced(column));
  for (const column of declared) {
    const next = columns.findIndex((each) => sortKey(each) > sortKey(column));
    columns.splice(next < 0 ? columns.length : next, 0, column);
  }
  return columns;
}
