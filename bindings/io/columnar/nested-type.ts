// Makes columns of nested values, by the same rules as readJsonLines has for objects and arrays.
import { ArrayColumn } from '../../columns/array-column.js';
import type { Column } from '../../columns/column.js';
import { offsetsFor, totalLength } from '../../columns/storage.js';
import { StringColumn } from '../../columns/string-column.js';
import type { NamedColumn } from '../../columns/table.js';
import type { DecimalType } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { decimalType } from '../../types/schema.js';
import { cellJson } from '../json/write-json-lines.js';
import { areVectorMembers, MAX_PARENT_NAME_LENGTH, memberName, vectorsFrom } from '../structs.js';
import {
  checkTextLength,
  type ChunkedValues,
  decimals,
  forEachValue,
  mapValues,
  type ScalarDecoder,
} from './scalars.js';

/** `key` is the property that holds it. */
type Member = readonly [name: string, type: NestedType, key: string];

export interface NestedStruct {
  readonly kind: 'struct';
  readonly members: readonly Member[];
}

/** How a file's values are nested. A map's value is a list of structs, whose two members are a key and its value. */
export type NestedType =
  | { readonly kind: 'scalar'; readonly build: ScalarDecoder; readonly logicalType?: DecimalType }
  | { readonly kind: 'list'; readonly item: NestedType }
  | NestedStruct
  | { readonly kind: 'map'; readonly entry: NestedStruct }
  /** A struct that only holds its one member, as Parquet has around a map's entries. */
  | { readonly kind: 'wrapper'; readonly inner: NestedType };

export type FileColumn = readonly [field: Field, column: Column];

/** One that Spark has no type for, such as one of over 38 digits, is only numbers. */
export function decimalOf<T>(
  precision: number | undefined,
  scale: number,
  unscaled: (value: T) => bigint,
): NestedType {
  const logicalType = decimalType.read(`decimal(${precision},${scale})`);
  return { kind: 'scalar', build: decimals(scale, unscaled), logicalType };
}

/** Structs hold their members by position, since a name could be `__proto__`. */
export const memberKey = (position: number): string => `_${position}`;

function memberChunks(chunks: ChunkedValues, key: string): ChunkedValues {
  return [mapValues(chunks, (struct: Record<string, unknown>) => struct[key])];
}

/** Each list is a chunk of the child values, so nothing is copied. */
function listsIn(chunks: ChunkedValues): {
  items: ChunkedValues;
  offsets: Uint32Array;
  validity: Uint8Array;
} {
  const items: ArrayLike<unknown>[] = [];
  const lengths = new Uint32Array(totalLength(chunks));
  const validity = forEachValue<ArrayLike<unknown>>(chunks, (list, row) => {
    lengths[row] = list.length;
    items.push(list);
  });
  return { items, offsets: offsetsFor(lengths.length, (row) => lengths[row]), validity };
}

function jsonOfLists(
  chunks: ChunkedValues,
  brackets: string,
  jsonOfItems: (items: ChunkedValues) => string[],
): string[] {
  const { items, offsets, validity } = listsIn(chunks);
  const texts = jsonOfItems(items);
  return Array.from(validity, (isValid, row) =>
    isValid ? `${brackets[0]}${texts.slice(offsets[row], offsets[row + 1]).join(',')}${brackets[1]}` : 'null',
  );
}

function jsonOfMembers({ members }: NestedStruct, chunks: ChunkedValues): string[][] {
  return members.map(([, type, key]) => jsonOf(type, memberChunks(chunks, key)));
}

function jsonOf(type: NestedType, chunks: ChunkedValues): string[] {
  if (type.kind === 'wrapper') return jsonOf(type.inner, memberChunks(chunks, memberKey(0)));
  if (type.kind === 'list') return jsonOfLists(chunks, '[]', (items) => jsonOf(type.item, items));
  if (type.kind === 'scalar') {
    const column = type.build(chunks);
    return column.toArray().map((cell) => cellJson(cell, column.type));
  }
  if (type.kind === 'map') {
    return jsonOfLists(chunks, '{}', (entries) => {
      const [keys, values] = jsonOfMembers(type.entry, entries);
      return keys.map((key, i) => `${key.startsWith('"') ? key : JSON.stringify(key)}:${values[i]}`);
    });
  }
  const keys = type.members.map(([name]) => JSON.stringify(name));
  checkTextLength(totalLength(keys) * totalLength(chunks));
  const texts = jsonOfMembers(type, chunks);
  return Array.from(forEachValue(chunks), (isValid, row) =>
    isValid ? `{${keys.map((key, i) => `${key}:${texts[i][row]}`).join(',')}}` : 'null',
  );
}

function vectorsOf(type: NestedType, chunks: ChunkedValues): Column | undefined {
  if (type.kind !== 'struct' || !areVectorMembers(type.members.map(([name]) => name))) return undefined;
  const members = type.members.map(([name, each, key]): NamedColumn => [
    name,
    columnOf(each, memberChunks(chunks, key)),
  ]);
  return vectorsFrom(members, forEachValue(chunks));
}

/** One column. A map, or a struct that is not a vector, becomes JSON text. */
function columnOf(type: NestedType, chunks: ChunkedValues): Column {
  if (type.kind === 'scalar') return type.build(chunks);
  if (type.kind === 'wrapper') return columnOf(type.inner, memberChunks(chunks, memberKey(0)));
  if (type.kind === 'list') {
    const { items, offsets, validity } = listsIn(chunks);
    return new ArrayColumn(columnOf(type.item, items), offsets, validity);
  }
  const textOrNull = (json: string): string | null => (json === 'null' ? null : json);
  return vectorsOf(type, chunks) ?? StringColumn.fromStrings(jsonOf(type, chunks).map(textOrNull));
}

function fileColumn(name: string, column: Column, logicalType?: DecimalType): FileColumn {
  const { type } = column;
  return [logicalType && type !== 'string' ? { name, type, logicalType } : { name, type }, column];
}

/** The columns of one field of a file: a struct's members each become one. */
export function columnsOf(name: string, type: NestedType, chunks: ChunkedValues): FileColumn[] {
  if (type.kind === 'scalar') return [fileColumn(name, type.build(chunks), type.logicalType)];
  if (type.kind !== 'struct' || type.members.length === 0 || name.length > MAX_PARENT_NAME_LENGTH)
    return [fileColumn(name, columnOf(type, chunks))];
  const vectors = vectorsOf(type, chunks);
  if (vectors) return [fileColumn(name, vectors)];
  return type.members.flatMap(([member, each, key]) =>
    columnsOf(memberName(name, member), each, memberChunks(chunks, key)),
  );
}
