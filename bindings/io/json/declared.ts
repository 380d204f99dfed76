// The columns whose types are given, by a schema or by the option `types`.
import { within } from '../../base/errors.js';
import { buildColumn } from '../../columns/build-column.js';
import { observedType } from '../../columns/cast.js';
import type { NamedColumn } from '../../columns/table.js';
import { NULL_TYPE } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { memberName } from '../structs.js';
import { checkColumns, checkImpliedNulls } from '../table-limits.js';
import { convert, type Reject } from './convert.js';
import { Kind } from './scanner.js';
import { isWithinMemberLimit, type MemberFilter, type Members, type Values } from './values.js';

/** The objects that a column could lie in: `a` and `a.b` for `a.b.c`. */
const parentsOf = (name: string): string[] =>
  Array.from(name.matchAll(/\./g), ({ index }) => name.slice(0, index));

const allParents = (names: readonly string[]): Set<string> => new Set(names.flatMap(parentsOf));

const namesAndParents = (schema: readonly Field[]): Set<string> =>
  new Set(schema.flatMap(({ name }) => [...parentsOf(name), name]));

/** Which members of the records are kept. Without a schema, each is a column. */
export function memberFilterFor(schema: readonly Field[] | undefined): MemberFilter {
  const wanted = schema && namesAndParents(schema);
  return (count, name) => {
    if (wanted) return isWithinMemberLimit(count) || wanted.has(name);
    checkColumns(count + 1);
    return true;
  };
}

/** The columns of a schema, in its order. One that no record has is null, as in Spark. */
export function declaredColumns(
  records: Members,
  rows: number,
  schema: readonly Field[],
  reject?: Reject,
): NamedColumn[] {
  checkImpliedNulls(schema.length * rows - records.bytes.length, 'Read fewer columns, or read in batches.');
  const [parents, wanted] = [allParents(schema.map(({ name }) => name)), namesAndParents(schema)];
  const found = new Map<string, Values>();
  const gather = (name: string, values: Values): void => {
    if (!found.has(name)) found.set(name, values);
    if (!(values.kinds & Kind.object) || !parents.has(name)) return;
    const accepts: MemberFilter = (count, key) =>
      isWithinMemberLimit(count) || wanted.has(memberName(name, key));
    for (const [key, each] of values.members(accepts).members) gather(memberName(name, key), each);
  };
  for (const [name, values] of records.sorted(rows)) gather(name, values);
  return schema.map(({ name, type, logicalType }) => {
    const values = found.get(name);
    if (!values) return [name, buildColumn(type, new Array(rows).fill(null))];
    return [name, within({ column: name }, () => convert(values, logicalType ?? type, reject))];
  });
}

/** Inferred columns, in which the declared ones replace those of their names and their members, or else are added. */
export function withDeclared(inferred: NamedColumn[], declared: readonly NamedColumn[]): NamedColumn[] {
  if (declared.length === 0) return inferred;
  const names = new Set(declared.map(([name]) => name));
  const parents = allParents([...names]);
  // An object that has only been null so far is a column of its own, which gives way to its declared members.
  const isReplaced = ([name, column]: NamedColumn): boolean =>
    names.has(name) ||
    parentsOf(name).some((parent) => names.has(parent)) ||
    (parents.has(name) && observedType(column) === NULL_TYPE);
  const sortKey = ([name]: NamedColumn): string => name.replaceAll('.', '\0');
  const waiting = declared.toSorted((a, b) => (sortKey(a) > sortKey(b) ? -1 : 1));
  const columns: NamedColumn[] = [];
  for (const column of inferred.filter((each) => !isReplaced(each))) {
    while (waiting.length > 0 && sortKey(waiting.at(-1)!) < sortKey(column)) columns.push(waiting.pop()!);
    columns.push(column);
  }
  return columns.concat(waiting.reverse());
}
