// The types that a user declares.
import { CinderError, quote } from '../base/errors.js';
import { check, isRecord, type Rule, rule, text } from '../base/validation.js';
import { type DataType, dataType, type DecimalType, MAX_PRECISION } from './data-type.js';
import { columnsInDdl, typeNamed } from './ddl.js';
import type { Field } from './field.js';

/** One of Spark's names for a type, in any case. */
type TypeName = DataType | DecimalType | (string & {});

/** Column names and types, as `[name, type]` pairs, as `{name: type}` or as DDL such as `age INT, name STRING`. */
export type Schema = readonly (readonly [string, TypeName])[] | Readonly<Record<string, TypeName>> | string;

export const decimalType: Rule<DecimalType> = rule('a type such as decimal(10,2)', (value) => {
  const [, precision, scale] =
    (typeof value === 'string' && /^decimal\(([1-9]\d?),([1-9]?\d)\)$/.exec(value)) || [];
  return Number(scale) <= Number(precision) && Number(precision) <= MAX_PRECISION;
});

/** A decimal column holds doubles. */
export function declaredField(name: string, type: unknown): Field {
  const logicalType = decimalType.read(type);
  if (logicalType) return { name, type: 'double', logicalType };
  return { name, type: check(`The type of ${quote(name)}`, type, dataType) };
}

/** The names in a `Schema`, each with its type, which is not checked. */
export function columnsIn(schema: unknown): [name: string, type: unknown][] {
  if (typeof schema === 'string') return columnsInDdl(schema);
  const pairs: unknown = isRecord(schema) ? Object.entries(schema) : schema;
  if (!Array.isArray(pairs) || pairs.findIndex((pair) => !Array.isArray(pair) || pair.length !== 2) >= 0) {
    const reason = `A schema must be [name, type] pairs, {name: type} or DDL, but it is ${quote(schema)}.`;
    throw new CinderError('INVALID_ARGUMENT', reason);
  }
  return pairs.map(([name, type]) => [check('A column name', name, text), type]);
}

export function checkSchema(schema: unknown): Field[] {
  return columnsIn(schema).map(([name, type]) =>
    declaredField(name, typeof type === 'string' ? typeNamed(type) : type),
  );
}
