import { absorb, avalanche } from '../base/hashes.js';
import type { Rule } from '../base/validation.js';
import { conversionTo } from '../types/js-values.js';

export type Seed = number | bigint;

/** Any of Java's `long` values. It is kept as a number wherever that is exact. */
export const seed: Rule<Seed> = {
  expected: 'a whole number or BigInt that fits in 64 bits',
  isWhole: true,
  read: (value) => conversionTo('bigint')(value) as Seed | undefined,
};

/** The seed that Scala gives MurmurHash3 for arrays. */
const ARRAY_SEED = 0x3c074a61;

/** Numbers made from a generator's bits, as `java.util.Random` makes them. */
export abstract class RandomBits {
  /** The next 1 to 32 bits, as Java's `int`. */
  abstract next(bits: number): number;

  /** From 0 up to 1. */
  nextDouble(): number {
    return (this.next(26) * 2 ** 27 + this.next(27)) / 2 ** 53;
  }

  /** From 0 up to `bound`, which is positive and below 2^31. */
  nextInt(bound: number): number {
    if ((bound & (bound - 1)) === 0) return Math.floor((bound * this.next(31)) / 2 ** 31);
    const unbiased = 2 ** 31 - (2 ** 31 % bound);
    for (;;) {
      const drawn = this.next(31);
      if (drawn < unbiased) return drawn % bound;
    }
  }
}

/** The generator that Spark samples with: a seed gives the same numbers here as there. */
export class XORShiftRandom extends RandomBits {
  // The 64 bits of state are two halves, because BigInt arithmetic allocates.
  private low: number;
  private high: number;

  constructor(start: Seed) {
    super();
    const bytes = new DataView(new ArrayBuffer(8));
    bytes.setBigInt64(0, BigInt(start));
    const hash = (state: number): number =>
      avalanche(absorb(absorb(state, bytes.getInt32(0, true)), bytes.getInt32(4, true)), 8);
    this.low = hash(ARRAY_SEED);
    this.high = hash(this.low);
  }

  next(bits: number): number {
    const high = this.high ^ ((this.high << 21) | (this.low >>> 11));
    const low = this.low ^ (this.low << 21) ^ (high >>> 3);
    this.high = high ^ ((high << 4) | (low >>> 28));
    this.low = low ^ (low << 4);
    return this.low & (-1 >>> (32 - bits));
  }
}
