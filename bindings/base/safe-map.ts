import { CinderError } from './errors.js';
import { avalanche, hashText, roundFor, secretSeed } from './hashes.js';
import { lazy } from './lazy.js';

/** A Map can hold no more in V8. */
export const MAX_KEYS = 2 ** 24 - 1;
/** V8 hashes a longer string by its length alone. */
const MAX_HASHED_LENGTH = 16_383;
const PADDING_BITS = 12;

const eightBytes = lazy(() => new DataView(new ArrayBuffer(8)));

const isInt = (value: number): boolean => (value | 0) === value;

/** Shuffles the 32-bit integers among themselves, and the low half of any other double. */
function numberKey(value: number): number | string {
  if (isInt(value)) return avalanche(value, secretSeed());
  if (!Number.isFinite(value)) return value;
  const bits = eightBytes();
  bits.setFloat64(0, value);
  bits.setInt32(4, avalanche(bits.getInt32(4), avalanche(bits.getInt32(0), secretSeed())));
  return isInt(bits.getFloat64(0)) ? String(value) : bits.getFloat64(0);
}

function longTextKey(text: string): string {
  const hash = hashText(roundFor(secretSeed()), 0, text);
  return `${hash} ${text}.${' '.repeat(hash >>> (32 - PADDING_BITS))}`;
}

/** Different values give different keys, so long as strings are not mixed with numbers. */
function keyOf(value: unknown): unknown {
  if (typeof value === 'string') return value.length <= MAX_HASHED_LENGTH ? value : longTextKey(value);
  if (typeof value === 'number') return numberKey(value);
  return typeof value === 'bigint' ? String(value) : value;
}

/**
 * A Map for keys that come from data. Engines hash numbers and very long strings with no secret, so those can be
 * chosen to collide. It stores other keys in their place, so only its values may be iterated.
 */
export class SafeMap<K, V> extends Map<K, V> {
  override get(key: K): V | undefined {
    return super.get(keyOf(key) as K);
  }

  override has(key: K): boolean {
    return super.has(keyOf(key) as K);
  }

  override set(key: K, value: V): this {
    return super.set(keyOf(key) as K, value);
  }
}

/** Each item's position, or of equal ones the last. */
export function positionsOf<T>(items: readonly T[]): ReadonlyMap<T, number> {
  if (items.length > MAX_KEYS)
    throw new CinderError('TOO_LARGE', `A list has ${items.length} items, and the most is ${MAX_KEYS}.`);
  // A plain Map is quicker, and is safe for short text.
  const areShort = items.every((item) => typeof item === 'string' && item.length <= MAX_HASHED_LENGTH);
  const positions = areShort ? new Map<T, number>() : new SafeMap<T, number>();
  items.forEach((item, position) => positions.set(item, position));
  return positions;
}

export const areDistinct = (items: readonly unknown[]): boolean => positionsOf(items).size === items.length;
