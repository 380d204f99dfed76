import type { ArrayColumn } from '../columns/array-column.js';
import type { Column } from '../columns/column.js';
import type { StringColumn } from '../columns/string-column.js';
import { type DataType, isArrayType, isNumeric, type SqlType } from '../types/data-type.js';
import type { Field } from '../types/field.js';

/** A field whose kind of column is known to the compiler, so that steps need no casts. */
export interface Input<C extends Column = Column> extends Field {
  /** Never set: it only carries the type. */
  readonly column?: C;
}

type ColumnOf<F> = 'column' extends keyof F ? NonNullable<F['column']> : Column;
export type ValueIn<C> = C extends Column<infer T> ? T : never;
export type ColumnsOf<I extends readonly Input[]> = { -readonly [K in keyof I]: ColumnOf<I[K]> };
export type CellsOf<I extends readonly Input[]> = {
  -readonly [K in keyof I]: ValueIn<ColumnOf<I[K]>> | null;
};

/** The column types that a stage takes for one of its inputs. */
export interface Accepted<C extends Column = Column> {
  /** Completes "… must be". */
  readonly expected: string;
  /** The type to assume for a row's null or empty array, which shows none. */
  readonly usual: SqlType;
  includes(type: DataType): boolean;
  /** Never set: it only carries the type. */
  readonly column?: C;
}

export const ANY_TYPE: Accepted = { expected: 'of any type', usual: 'string', includes: () => true };

export const NUMERIC: Accepted = { expected: 'numeric', usual: 'double', includes: isNumeric };

export const STRING: Accepted<StringColumn> = {
  expected: 'a string column',
  usual: 'string',
  includes: (type) => type === 'string',
};

export const TOKENS: Accepted<ArrayColumn<StringColumn>> = {
  expected: 'an array<string> column, such as Tokenizer makes',
  usual: 'array<string>',
  includes: (type) => type === 'array<string>',
};

export const ANY_ARRAY: Accepted<ArrayColumn> = {
  expected: 'an array column, such as Tokenizer makes',
  usual: 'array<string>',
  includes: isArrayType,
};

export const VECTOR: Accepted = {
  expected: 'a vector column, such as VectorAssembler makes',
  usual: 'vector',
  includes: (type) => ['vector', 'array<double>', 'array<float>', 'array<int>'].includes(type),
};
