// hyparquet rounds long decimals and sub-millisecond times, so it is given a schema of physical types alone.
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { DAY_MILLISECONDS } from '../../types/js-values.js';
import { ensure } from '../columnar/decode-error.js';
import { decimalOf, memberKey, type NestedStruct, type NestedType } from '../columnar/nested-type.js';
import {
  bigints,
  dates,
  numbers,
  type ScalarDecoder,
  strings,
  timesOfDay,
  timestamps,
  unsupportedType,
} from '../columnar/scalars.js';

const PER_SECOND = { MILLIS: 1000n, MICROS: 1_000_000n, NANOS: 1_000_000_000n };
/** In bytes. It holds 150 digits, and Spark's decimals have 38. */
const MAX_DECIMAL_BYTES = 64;

/** An element's logical type, or the one that its legacy converted type stands for. */
function annotationOf({
  logical_type: logical,
  converted_type: converted,
}: SchemaElement): string | undefined {
  return logical?.type ?? converted?.replace(/_(MILLIS|MICROS|KEY_VALUE)$/, '');
}

export function physicalElement(element: SchemaElement): SchemaElement {
  const annotation = annotationOf(element);
  if (annotation === 'LIST') return { ...element, converted_type: 'LIST' };
  // hyparquet is left to apply these.
  if (annotation === 'FLOAT16' || annotation === 'UUID') return element;
  const isText = element.type === 'BYTE_ARRAY' && annotation !== 'DECIMAL';
  return { ...element, logical_type: undefined, converted_type: isText ? 'UTF8' : undefined };
}

function unitsPerSecond({ logical_type: logical, converted_type: converted }: SchemaElement): bigint {
  if (logical && 'unit' in logical) return PER_SECOND[logical.unit];
  return converted?.endsWith('MILLIS') ? PER_SECOND.MILLIS : PER_SECOND.MICROS;
}

/** A long decimal is stored as big-endian bytes in two's complement. */
function unscaled(stored: number | bigint | Uint8Array): bigint {
  if (typeof stored !== 'object') return BigInt(stored);
  ensure(stored.length <= MAX_DECIMAL_BYTES, 'a decimal is too long');
  const unsigned = stored.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(stored.length * 8, unsigned);
}

function isUnsigned(
  { logical_type: logical, converted_type: converted }: SchemaElement,
  bits: number,
): boolean {
  if (logical?.type !== 'INTEGER') return converted === `UINT_${bits}`;
  return !logical.isSigned && logical.bitWidth === bits;
}

const digitsIn = (element: SchemaElement): { scale?: number; precision?: number } =>
  element.logical_type?.type === 'DECIMAL' ? element.logical_type : element;

function scalarOf(element: SchemaElement): ScalarDecoder {
  const { type } = element;
  const annotation = annotationOf(element);
  if (annotation === 'UUID')
    ensure(type === 'FIXED_LEN_BYTE_ARRAY' && element.type_length === 16, 'a UUID has a false size');
  if (annotation === 'DATE') return dates(DAY_MILLISECONDS);
  if (annotation === 'TIMESTAMP') return timestamps(unitsPerSecond(element));
  if (annotation === 'TIME') return timesOfDay(unitsPerSecond(element));
  if (annotation === 'FLOAT16' || type === 'FLOAT') return numbers('float');
  if (annotation === 'UUID' || annotation === 'NULL' || type === 'BYTE_ARRAY') return strings();
  if (type === 'INT32')
    return isUnsigned(element, 32) ? bigints((value: number) => BigInt(value >>> 0)) : numbers('int');
  if (type === 'INT64')
    return isUnsigned(element, 64) ? bigints((value) => BigInt.asUintN(64, value)) : bigints();
  if (type === 'INT96') return timestamps(PER_SECOND.NANOS);
  if (type === 'DOUBLE') return numbers('double');
  if (type === 'BOOLEAN') return numbers('boolean', Number);
  throw unsupportedType(`Parquet's ${annotation ?? type}`);
}

function structOf({ children }: SchemaTree): NestedStruct {
  return {
    kind: 'struct',
    members: children.map((child, i) => [child.element.name, nestedTypeOf(child), memberKey(i)]),
  };
}

/** The type of an element, ignoring its repetition. */
function typeOfOne(node: SchemaTree): NestedType {
  const { element, children } = node;
  const annotation = annotationOf(element);
  if (children.length === 0) {
    if (annotation !== 'DECIMAL') return { kind: 'scalar', build: scalarOf(element) };
    const { precision, scale = 0 } = digitsIn(element);
    return decimalOf(precision, scale, unscaled);
  }
  if (annotation === 'VARIANT') throw unsupportedType("Parquet's VARIANT");
  const [repeated] = children;
  if (children.length > 1 || repeated.element.repetition_type !== 'REPEATED') return structOf(node);
  if (annotation === 'MAP') return { kind: 'wrapper', inner: { kind: 'map', entry: structOf(repeated) } };
  if (annotation !== 'LIST') return structOf(node);
  // In older lists the repeated element is the item itself, and hyparquet leaves it wrapped if it is a struct.
  if (repeated.children.length > 1) return { kind: 'wrapper', inner: nestedTypeOf(repeated) };
  return repeated.children.length === 0
    ? nestedTypeOf(repeated)
    : { kind: 'list', item: nestedTypeOf(repeated.children[0]) };
}

export function nestedTypeOf(node: SchemaTree): NestedType {
  const nestedType = typeOfOne(node);
  return node.element.repetition_type === 'REPEATED' ? { kind: 'list', item: nestedType } : nestedType;
}

/** Whether it may hold whole numbers beyond 64 signed bits, which make a column text. */
export function mayOverflow({ element, children }: SchemaTree): boolean {
  if (children.length > 0) return children.some(mayOverflow);
  if (annotationOf(element) !== 'DECIMAL') return element.type === 'INT64' && isUnsigned(element, 64);
  const { scale = 0, precision = Infinity } = digitsIn(element);
  return scale === 0 && precision > 18;
}
