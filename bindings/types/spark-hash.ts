// MurmurHash3 (x86, 32 bits), applied to each type of value as Spark applies it.
import { absorb, avalanche, scramble } from '../base/hashes.js';
import { lazy } from '../base/lazy.js';
import { BYTES_PER_UNIT, writeUtf8 } from '../base/utf8.js';
import type { Cell, DataType } from './data-type.js';

export const SPARK_SEED = 42;
const KEPT_BYTES = 4096;

const buffers = lazy(() => ({ bytes: new Uint8Array(KEPT_BYTES), number: new DataView(new ArrayBuffer(8)) }));

/** With `oldTail`, each of the last bytes gets a whole round, as a signed number, as in Spark 2. */
export function hashString(text: string, oldTail = false): number {
  const room = text.length * BYTES_PER_UNIT;
  const bytes = room <= KEPT_BYTES ? buffers().bytes : new Uint8Array(room);
  const length = writeUtf8(text, bytes, 0);
  let hash = SPARK_SEED;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    hash = absorb(hash, bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
  }
  if (oldTail) for (; at < length; at++) hash = absorb(hash, (bytes[at] << 24) >> 24);
  let tail = 0;
  for (let last = length - 1; last >= at; last--) tail = (tail << 8) | bytes[last];
  return avalanche(hash ^ scramble(tail), length);
}

function hashInt(value: number): number {
  return avalanche(absorb(SPARK_SEED, value), 4);
}

function hashEightBytes(view: DataView): number {
  return avalanche(absorb(absorb(SPARK_SEED, view.getInt32(4)), view.getInt32(0)), 8);
}

/** Java gives every NaN these bits, whereas a JS engine may keep others. */
const DOUBLE_NAN = 0x7ff8000000000000n;
const FLOAT_NAN = 0x7fc00000;

/** The hash of a value of this type that is not null, or `undefined` for a type that Spark cannot hash. */
export function hasherFor(type: DataType, oldTail: boolean): ((value: Cell) => number) | undefined {
  const { number } = buffers();
  switch (type) {
    case 'string':
      return (value) => hashString(value as string, oldTail);
    case 'int':
    case 'boolean':
      return (value) => hashInt(Number(value));
    case 'float':
      return (value) => {
        number.setFloat32(0, value as number);
        return hashInt(Number.isNaN(value) ? FLOAT_NAN : number.getInt32(0));
      };
    case 'bigint':
      return (value) => {
        number.setBigInt64(0, BigInt(value as number | bigint));
        return hashEightBytes(number);
      };
    case 'double':
      return (value) => {
        if (Number.isNaN(value)) number.setBigInt64(0, DOUBLE_NAN);
        else number.setFloat64(0, value as number);
        return hashEightBytes(number);
      };
    default:
      return undefined;
  }
}

/** A hash as an index from 0 up to `size`. */
export function indexOfHash(hash: number, size: number): number {
  const remainder = (hash % size) | 0;
  return remainder < 0 ? remainder + size : remainder;
}
