import { CinderError, type Place, quote, quoteAll, suggest } from '../base/errors.js';
import { formatDouble } from '../base/format-number.js';
import { checkDescribed } from '../base/limits.js';
import type { DataType, SqlType } from './data-type.js';

/** Spark's ML attribute: what a number column, or one slot of a vector, stands for. */
export interface Attribute {
  readonly kind: 'numeric' | 'nominal' | 'binary';
  readonly name?: string;
  /** The category that each index stands for. */
  readonly labels?: readonly string[];
  /** The number of categories, where they have no labels. */
  readonly categories?: number;
  readonly ordinal?: boolean;
}

/** All that is known of a column without reading its rows. */
export interface Field {
  readonly name: string;
  readonly type: DataType;
  /**
   * The type that each of its numbers has if it fits, and any other is a bigint or a double. It is a decimal, which no column
   * holds, or within a plan the narrower type that a model was fitted on.
   */
  readonly logicalType?: SqlType;
  /** Whether the type was guessed from the values. A model then takes them as it takes a row's. */
  readonly isInferred?: boolean;
  readonly attribute?: Attribute;
  /** A vector size that a stage has declared. Spark accepts nothing less in some places. */
  readonly size?: number;
  /** The size of the first vector, which Spark looks up where none is declared. Later rows may differ. */
  readonly firstSize?: number;
  /** An attribute for each slot of a vector. It is a function because there may be millions, seldom needed. */
  readonly slots?: () => readonly Attribute[];
  /** Whether each vector stores just the entries that it would in Spark, zeros included. */
  readonly keepsStorage?: boolean;
  /** Whether a user's schema gave the type of a model's input, and no table that it was fitted on. */
  readonly isDeclared?: boolean;
}

/** V8 takes many times longer to add keys to a spread copy. */
export const withChanges = (field: Field, changes: Partial<Field>): Field =>
  Object.assign({}, field, changes);

export function categoryCount(attribute: Attribute | undefined): number | undefined {
  if (attribute?.kind === 'binary') return 2;
  return attribute?.labels?.length ?? attribute?.categories;
}

/** An attribute or a label for each of so many slots. */
export function describeSlots<T>(count: number, describe: (slot: number) => T): T[] {
  checkDescribed(count);
  return Array.from({ length: count }, (_, slot) => describe(slot));
}

export function missingColumn(name: string, names: readonly string[]): CinderError {
  return new CinderError('MISSING_COLUMN', `There is no column ${quote(name)}. ${suggest(name, names)}`);
}

export function ambiguousColumn(name: string, choices: readonly string[]): CinderError {
  const reason = `Spark ignores case, so ${quote(name)} could be any of ${quoteAll(choices)}. Rename one.`;
  return new CinderError('DUPLICATE_COLUMN', reason);
}

export function isIndex(value: number, count: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < count;
}

export function notAnIndex(value: number, count: number, place: Place): CinderError {
  const reason = `${formatDouble(value)} is not a category index: a whole number from 0 to ${count - 1}, such as StringIndexer makes.`;
  return new CinderError('INVALID_VALUE', reason, place);
}
