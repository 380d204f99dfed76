import { absorb, avalanche, secretSeed } from '../base/hashes.js';
import type { Column } from '../columns/column.js';
import { hashRows } from '../columns/hash-rows.js';
import { BigintColumn } from '../columns/number-column.js';
import { StringColumn } from '../columns/string-column.js';
import type { Accumulator } from './accumulator.js';

/** The two halves of a 64-bit hash of each row. */
export type Hashes = readonly [Int32Array, Int32Array];

const SEEDS = [0, 0x2545f491];
const FIRST_SLOTS = 64;
/** A hash's half has no more bits to select by. */
const HIGHEST_LEVEL = 30;

const hashesOf = (column: Column): Hashes => [
  hashRows([column], column.length, SEEDS[0]),
  hashRows([column], column.length, SEEDS[1]),
];

/** A value hashes alike in every batch, however that stores it, and whether or not its type has widened. */
export function hashCells(column: Column): Hashes {
  if (column instanceof StringColumn) return hashesOf(StringColumn.fromUtf8(column.utf8(), column.validity));
  if (!(column instanceof BigintColumn)) return hashesOf(column);
  const doubles = column.asDoubles();
  const [hashes, halves] = [hashesOf(doubles), column.halves()];
  doubles.values.forEach((value, row) => {
    if (Number.isSafeInteger(value) || column.isNull(row)) return;
    for (const half of hashes) half[row] = absorb(half[row], halves[2 * row]);
  });
  return hashes;
}

export function mixInto(rows: Hashes, cells: Hashes): void {
  rows.forEach((hashes, half) => {
    const added = cells[half];
    for (let row = 0; row < hashes.length; row++) hashes[row] = absorb(hashes[row], added[row]);
  });
}

export interface DistinctCount {
  readonly distinct: number;
  /** How many values have a twin. Two equal values give 2. */
  readonly twins: number;
  readonly isExact: boolean;
}

/**
 * Counts distinct values by their hashes. Past `capacity` it keeps only the hashes that end in `level` zero bits,
 * and scales its answers up. Equal values are kept or dropped together, so repeats can still be counted.
 */
export class DistinctCounter implements Accumulator<[Hashes, Uint8Array?], DistinctCount> {
  /** Seeds the choice of slot, so that no file can make its values collide. No result depends on it. */
  private readonly secret = secretSeed();
  private level = 0;
  private size = 0;
  private lows = new Int32Array(FIRST_SLOTS);
  private highs = new Int32Array(FIRST_SLOTS);
  /** How often each slot's hash was seen, or 0 where it has none. */
  private counts = new Uint32Array(FIRST_SLOTS);

  constructor(private readonly capacity: number) {}

  /** Rows whose byte in `kept` is 0 are left out. */
  add([[lows, highs], kept]: [Hashes, Uint8Array?]): void {
    for (let row = 0; row < lows.length; row++) {
      if (kept?.[row] === 0) continue;
      this.#insert(avalanche(lows[row], 0), avalanche(highs[row], 0), 1);
      if (2 * this.size > this.counts.length) this.#makeRoom();
    }
  }

  finish(): DistinctCount {
    const scale = 2 ** this.level;
    const twins = this.counts.reduce((sum, count) => (count > 1 ? sum + count : sum), 0);
    return { distinct: this.size * scale, twins: twins * scale, isExact: this.level === 0 };
  }

  #insert(low: number, high: number, count: number): void {
    if ((high & ((1 << this.level) - 1)) !== 0) return;
    const { lows, highs, counts } = this;
    const mask = counts.length - 1;
    let slot = avalanche(avalanche(low ^ this.secret, 0) ^ high, 0) & mask;
    while (counts[slot] !== 0 && (lows[slot] !== low || highs[slot] !== high)) slot = (slot + 1) & mask;
    if (counts[slot] === 0) this.size++;
    lows[slot] = low;
    highs[slot] = high;
    counts[slot] = Math.min(counts[slot] + count, 0xffffffff);
  }

  #makeRoom(): void {
    const { lows, highs, counts } = this;
    const isFull = this.size > this.capacity && this.level < HIGHEST_LEVEL;
    const slots = isFull ? counts.length : 2 * counts.length;
    if (isFull) this.level++;
    this.lows = new Int32Array(slots);
    this.highs = new Int32Array(slots);
    this.counts = new Uint32Array(slots);
    this.size = 0;
    counts.forEach((count, slot) => count > 0 && this.#insert(lows[slot], highs[slot], count));
  }
}
