// Makes columns of nested values, by the same rules as readJsonLines has for objects and arrays.
import { ArrayColumn } from '../../columns/array-column.js';
import type { Column } from '../../columns/column.js';
import { offsetsFor, totalLength } from '../../columns/storage.js';
import { StringColumn } from '../../columns/string-column.js';
import { cellJson } from '../json/write-json-lines.js';
import { LONGEST_PARENT, memberName, type NamedColumn, namesVector, vectorsFrom } from '../structs.js';
import { checkText, forEachValue, mapValues, type Runs, type Scalar } from './scalars.js';

interface ListShape {
  readonly kind: 'list';
  readonly item: Shape;
}

/** `key` is the property that holds it. */
type Member = readonly [name: string, shape: Shape, key: string];

export interface StructShape {
  readonly kind: 'struct';
  readonly members: readonly Member[];
}

/** How a file's values are nested. A map's value is a list of structs, whose two members are a key and its value. */
export type Shape =
  | { readonly kind: 'scalar'; readonly build: Scalar }
  | ListShape
  | StructShape
  | { readonly kind: 'map'; readonly entry: StructShape }
  /** A struct that only holds its one member, as Parquet has around a map's entries. */
  | { readonly kind: 'wrapper'; readonly inner: Shape };

type Struct = Record<string, unknown>;

/** Structs hold their members by position, since a name could be `__proto__`. */
export const memberKey = (position: number): string => `_${position}`;

export function scalar(build: Scalar): Shape {
  return { kind: 'scalar', build };
}

function memberRuns(runs: Runs, key: string): Runs {
  return [mapValues(runs, (struct: Struct) => struct[key])];
}

/** The lists themselves are the runs of their items. */
function listsIn(runs: Runs): { items: Runs; offsets: Uint32Array; validity: Uint8Array } {
  const items: ArrayLike<unknown>[] = [];
  const lengths = new Uint32Array(totalLength(runs));
  const validity = forEachValue<ArrayLike<unknown>>(runs, (list, row) => {
    lengths[row] = list.length;
    items.push(list);
  });
  return { items, offsets: offsetsFor(lengths.length, (row) => lengths[row]), validity };
}

function jsonOfLists(runs: Runs, brackets: string, jsonOfItems: (items: Runs) => string[]): string[] {
  const { items, offsets, validity } = listsIn(runs);
  const texts = jsonOfItems(items);
  return Array.from(validity, (isValid, row) =>
    isValid ? `${brackets[0]}${texts.slice(offsets[row], offsets[row + 1]).join(',')}${brackets[1]}` : 'null',
  );
}

function jsonOfMembers({ members }: StructShape, runs: Runs): string[][] {
  return members.map(([, shape, key]) => jsonOf(shape, memberRuns(runs, key)));
}

function jsonOf(shape: Shape, runs: Runs): string[] {
  if (shape.kind === 'wrapper') return jsonOf(shape.inner, memberRuns(runs, memberKey(0)));
  if (shape.kind === 'list') return jsonOfLists(runs, '[]', (items) => jsonOf(shape.item, items));
  if (shape.kind === 'scalar') {
    const column = shape.build(runs);
    return column.toArray().map((cell) => cellJson(cell, column.type));
  }
  if (shape.kind === 'map') {
    return jsonOfLists(runs, '{}', (entries) => {
      const [keys, values] = jsonOfMembers(shape.entry, entries);
      return keys.map((key, i) => `${key.startsWith('"') ? key : JSON.stringify(key)}:${values[i]}`);
    });
  }
  const keys = shape.members.map(([name]) => JSON.stringify(name));
  checkText(totalLength(keys) * totalLength(runs));
  const texts = jsonOfMembers(shape, runs);
  return Array.from(forEachValue(runs), (isValid, row) =>
    isValid ? `{${keys.map((key, i) => `${key}:${texts[i][row]}`).join(',')}}` : 'null',
  );
}

function vectorsOf(shape: Shape, runs: Runs): Column | undefined {
  if (shape.kind !== 'struct' || !namesVector(shape.members.map(([name]) => name))) return undefined;
  const members = shape.members.map(([name, each, key]): NamedColumn => [
    name,
    columnOf(each, memberRuns(runs, key)),
  ]);
  return vectorsFrom(members, forEachValue(runs));
}

/** One column. A map, or a struct that is not a vector, becomes JSON text. */
function columnOf(shape: Shape, runs: Runs): Column {
  if (shape.kind === 'scalar') return shape.build(runs);
  if (shape.kind === 'wrapper') return columnOf(shape.inner, memberRuns(runs, memberKey(0)));
  if (shape.kind === 'list') {
    const { items, offsets, validity } = listsIn(runs);
    return new ArrayColumn(columnOf(shape.item, items), offsets, validity);
  }
  const textOrNull = (json: string): string | null => (json === 'null' ? null : json);
  return vectorsOf(shape, runs) ?? StringColumn.fromStrings(jsonOf(shape, runs).map(textOrNull));
}

/** The columns of one field of a file: a struct's members each become one. */
export function columnsOf(name: string, shape: Shape, runs: Runs): NamedColumn[] {
  if (shape.kind !== 'struct' || shape.members.length === 0 || name.length > LONGEST_PARENT)
    return [[name, columnOf(shape, runs)]];
  const vectors = vectorsOf(shape, runs);
  if (vectors) return [[name, vectors]];
  return shape.members.flatMap(([member, each, key]) =>
    columnsOf(memberName(name, member), each, memberRuns(runs, key)),
  );
}
