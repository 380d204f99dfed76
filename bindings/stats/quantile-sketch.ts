import { allocate, GrowingArray } from '../base/typed-arrays.js';

/** Blocks are this many times as long as the summary tends to be, so that sorting them is most of the work. */
const BLOCK_FACTOR = 4;

/** Some of the values in ascending order, each with the least and greatest rank that it can have among all. */
interface Summary {
  readonly values: Float64Array;
  readonly least: Float64Array;
  readonly most: Float64Array;
}

/** Greenwald and Khanna's invariant: neighbours that are kept are never more than `gap` ranks apart. */
function merge(old: Summary, oldCount: number, block: Float64Array, gap: number): Summary {
  const [values, least, most] = [0, 0, 0].map(() => new GrowingArray(Float64Array, old.values.length + 64));
  const keep = (value: number, low: number, high: number): void => {
    values.push(value);
    least.push(low);
    most.push(high);
  };
  let [value, low, high, keptLow] = [0, 0, 0, -Infinity];
  for (let i = 0, j = 0; i < old.values.length || j < block.length;) {
    const hasOld = i < old.values.length;
    const isOld = hasOld && (j === block.length || old.values[i] <= block[j]);
    // A new value follows every old one up to its left neighbour, and may follow all before its right one.
    const nextHigh = j + (hasOld ? old.most[i] : oldCount);
    if (i + j > 0 && nextHigh - keptLow > gap) keep(value, (keptLow = low), high);
    low = j + (isOld ? old.least[i] : i > 0 ? old.least[i - 1] + 1 : 0);
    high = nextHigh;
    value = isOld ? old.values[i++] : block[j++];
  }
  keep(value, low, high);
  return { values: values.finish(), least: least.finish(), most: most.finish() };
}

/**
 * Finds the value at a rank, counted from 0, to within `error` times the number of values, in memory that hardly
 * grows with that number. Values gather in a block, which is sorted and merged into a summary. It takes no NaN.
 */
export class QuantileSketch {
  count = 0;
  private summary?: Summary;
  private block: Float64Array = new Float64Array(8);
  private waiting = 0;

  /** Up to `capacity` values are all kept, so their ranks are exact. */
  constructor(
    private readonly error: number,
    private capacity: number,
  ) {}

  add(value: number): void {
    if (this.waiting === this.block.length) this.#makeRoom();
    this.block[this.waiting++] = value;
    this.count++;
  }

  /** Ends the adding. */
  seal(): void {
    if (this.summary) this.#flush();
    this.block = this.block.slice(0, this.waiting).sort();
  }

  /** Two values between which the one at this rank lies. */
  bounds(rank: number): [number, number] {
    if (!this.summary) return [this.block[rank], this.block[rank]];
    const { values, least, most } = this.summary;
    return [values[countBelow(most, rank + 1) - 1], values[countBelow(least, rank)]];
  }

  at(rank: number): number {
    if (!this.summary) return this.block[rank];
    const { values, least, most } = this.summary;
    const miss = (i: number): number => Math.max(rank - least[i], most[i] - rank);
    const before = countBelow(most, rank + 1) - 1;
    return values[miss(before + 1) < miss(before) ? before + 1 : before];
  }

  #makeRoom(): void {
    const { block } = this;
    if (block.length < this.capacity) {
      this.block = allocate(Float64Array, Math.min(this.capacity, 2 * block.length));
      return this.block.set(block);
    }
    this.#flush();
    this.capacity = Math.ceil(BLOCK_FACTOR / this.error);
    if (block.length !== this.capacity) this.block = allocate(Float64Array, this.capacity);
  }

  #flush(): void {
    const none = new Float64Array(0);
    const { summary = { values: none, least: none, most: none }, count, waiting } = this;
    const sorted = this.block.subarray(0, waiting).sort();
    this.summary = merge(summary, count - waiting, sorted, this.error * count);
    this.waiting = 0;
  }
}

/** How many of the ascending values are below `bound`. */
export function countBelow(ascending: Float64Array, bound: number): number {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
