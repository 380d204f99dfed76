import { RandomBits, type Seed } from './spark-random.js';

const MULTIPLIER = 0x5deece66d;
const INCREMENT = 11;
/** The 48 bits of state are two halves, whose products a double holds exactly. */
const HALF = 2 ** 24;

/** `java.util.Random`, as its Javadoc specifies it. */
export class JavaRandom extends RandomBits {
  #low: number;
  #high: number;
  #spare: number | undefined;

  constructor(seed: Seed) {
    super();
    const state = Number(BigInt.asUintN(48, BigInt(seed) ^ BigInt(MULTIPLIER)));
    this.#low = state % HALF;
    this.#high = Math.floor(state / HALF);
  }

  next(bits: number): number {
    const low = this.#low * (MULTIPLIER % HALF) + INCREMENT;
    const high =
      this.#high * (MULTIPLIER % HALF) + this.#low * Math.floor(MULTIPLIER / HALF) + Math.floor(low / HALF);
    this.#low = low & (HALF - 1);
    this.#high = high & (HALF - 1);
    return (((this.#high << 8) | (this.#low >>> 16)) >>> (32 - bits)) | 0;
  }

  /** A standard normal value. The polar method makes two at a time. */
  nextGaussian(): number {
    const spare = this.#spare;
    this.#spare = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = 2 * this.nextDouble() - 1;
      const y = 2 * this.nextDouble() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const stretch = Math.sqrt((-2 * Math.log(square)) / square);
      this.#spare = y * stretch;
      return x * stretch;
    }
  }
}
