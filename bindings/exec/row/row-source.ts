import { within } from '../../base/errors.js';
import { isList } from '../../base/validation.js';
import { type PlanSource, Spellings } from '../../plan/source.js';
import {
  type Cell,
  columnType,
  type DataType,
  hasCell,
  isArrayType,
  isIntegral,
  isNumeric,
  NULL_TYPE,
  type Row,
  type SqlType,
} from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { inferType } from '../../types/infer-type.js';
import { conversionTo, wrongCell } from '../../types/js-values.js';
import { conversionFor } from '../../types/logical-type.js';
import type { Vector } from '../../types/vector.js';

/** Takes a row's values as one type. It gives `undefined` for a value that calls for another. */
export interface CellReader {
  readonly type: SqlType;
  /** A vector's size, where slots are found by position and so the plan depends on it. */
  readonly size?: number;
  /** Whether it takes every value that is plainly of its type: a number, a whole one, or a string. */
  readonly takesAll: boolean;
  read(value: unknown): Cell | undefined;
}

const isAbsent = (value: unknown): value is null | undefined => value === null || value === undefined;

/** The type of the one-row table that would hold this value. */
function typeOf(value: unknown, usual: SqlType, trained: DataType | undefined): SqlType {
  if (isAbsent(value)) return trained ?? usual;
  if (trained === undefined) {
    const takesLists = usual === 'vector' || (isArrayType(usual) && isList(value) && value.length === 0);
    return takesLists && isList(value) ? usual : inferType(value)!;
  }
  if (conversionTo(trained)(value) !== undefined) return trained;
  // A training file with only whole ages must not make 2.5 an error later.
  if (isNumeric(trained) && (typeof value === 'number' || typeof value === 'bigint'))
    return inferType(value)!;
  throw wrongCell(value, trained);
}

/** A schema does not give a vector's size. */
const isAsTrained = (type: SqlType, trained: Field | undefined): boolean =>
  type === trained?.type && !(type === 'vector' && trained.isDeclared);

const sizeOf = (cell: Cell | undefined): number | undefined => (cell as Vector | null | undefined)?.size;

/** The reader for values like this one. */
function readerFor(sample: unknown, usual: SqlType, trained: Field | undefined): CellReader {
  const type = typeOf(sample, usual, trained?.type);
  const convert = conversionFor(isAsTrained(type, trained) ? trained! : { type: columnType(type) });
  const toCell = (value: unknown): Cell | undefined => (isAbsent(value) ? null : convert(value));
  if (isAsTrained(type, trained)) return { type, takesAll: !trained!.logicalType, read: toCell };
  const size = type === 'vector' ? sizeOf(toCell(sample)) : undefined;
  return {
    type,
    size,
    takesAll: trained === undefined,
    read(value) {
      const cell = typeOf(value, usual, trained?.type) === type ? toCell(value) : undefined;
      return type === 'vector' && sizeOf(cell) !== size ? undefined : cell;
    },
  };
}

/** What plans have asked about a row's keys. Rows that give the same answers can share a plan. */
export class KeyQueries {
  readonly exact = new Set<string>();
  /** In lower case. */
  readonly anyCase = new Set<string>();
  listsAll = false;

  /** Takes in another's questions, and tells whether any was new. */
  absorb(other: KeyQueries): boolean {
    const count = (): number => this.exact.size + this.anyCase.size + Number(this.listsAll);
    const before = count();
    for (const name of other.exact) this.exact.add(name);
    for (const name of other.anyCase) this.anyCase.add(name);
    this.listsAll ||= other.listsAll;
    return count() > before;
  }

  answersFor(row: Row): string {
    let answers = '';
    for (const name of this.exact) answers += hasCell(row, name) ? '1' : '0';
    if (!this.listsAll && this.anyCase.size === 0) return answers;
    for (const key of Object.keys(row))
      if (this.listsAll || this.anyCase.has(key.toLowerCase())) answers += ` ${key.length}:${key}`;
    return answers;
  }
}

/** Plans on one row, and notes all that the plan came to depend on, so that later rows can reuse it. */
export class RowSource implements PlanSource {
  readonly readers = new Map<string, CellReader>();
  readonly queries = new KeyQueries();
  private spellings?: Spellings;

  constructor(private readonly row: Row) {}

  get names(): string[] {
    this.queries.listsAll = true;
    return Object.keys(this.row);
  }

  has(name: string): boolean {
    // The list of all keys answers for each of them, and rows may have any number.
    const isListed = this.queries.listsAll && Object.prototype.propertyIsEnumerable.call(this.row, name);
    if (!isListed) this.queries.exact.add(name);
    return hasCell(this.row, name);
  }

  namesLike(name: string): readonly string[] {
    this.queries.anyCase.add(name.toLowerCase());
    const keys = (this.spellings ??= new Spellings(Object.keys(this.row))).of(name);
    // A class's getter is not among the keys.
    return keys.length === 0 && this.has(name) ? [name] : keys;
  }

  field(name: string, usual: SqlType, trained: Field | undefined, untypesNulls: boolean): Field | undefined {
    const value: unknown = this.row[name];
    const assumed = untypesNulls && isAbsent(value) ? NULL_TYPE : usual;
    const reader = within({ column: name }, () => readerFor(value, assumed, trained));
    const { type, size } = reader;
    this.readers.set(name, reader);
    if (isAsTrained(type, trained)) return trained;
    if (type === NULL_TYPE) return undefined;
    if (size !== undefined) return { name, type: 'vector', firstSize: size };
    // A table of such rows has the same field, so what is made of the number is the same there.
    const logicalType = trained && isIntegral(trained.type) ? trained.type : undefined;
    return { name, type: type as DataType, logicalType, attribute: trained?.attribute };
  }
}
