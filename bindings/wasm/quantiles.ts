// Exact order statistics: a sample brackets each rank, one pass keeps what is inside, and selection does the rest.
import { forEachRange, WINDOW_DOUBLES } from '../base/ranges.js';
import type { NumberArray } from '../base/typed-arrays.js';
import { type Region, withKernels, type Workspace } from './workspace.js';

/** Numbers, of which NaN and those whose validity is 0 are passed over. */
export interface Numbers {
  readonly values: NumberArray;
  readonly validity?: Uint8Array;
}

/** Which ranks, counted from 0, are wanted among `count` values. It may be asked about an estimate first. */
type Ranks = (count: number) => readonly number[];

interface Bracket {
  readonly low: number;
  readonly high: number;
  /** The most values between the bounds that there is room for. */
  readonly capacity: number;
}

/** The kernels read whole blocks of this many values. */
const BLOCK_DOUBLES = 32;
const MIN_SAMPLED = 8192;
/** Each bracket costs a look at every value, so beyond this it is faster to select among them all. */
const MAX_BRACKETS = 24;

/** One value from each of many equal stretches, at a place that varies so that periodic data shows no bias. */
function sortedSample(parts: readonly Numbers[], stride: number): Float64Array {
  const jitter = (stretch: number): number => (Math.imul(stretch * stretch, 0x9e3779b9) >>> 8) % stride;
  const sample: number[] = [];
  let stretch = 0;
  let next = 0;
  for (const { values, validity } of parts) {
    for (; next < values.length; stretch++) {
      if (validity?.[next] !== 0 && !Number.isNaN(values[next])) sample.push(values[next]);
      next += stride + jitter(stretch + 1) - jitter(stretch);
    }
    next -= values.length;
  }
  return new Float64Array(sample).sort();
}

/** Ranges that very likely hold the ranks, or `undefined` if sampling would not pay. */
function likelyBrackets(parts: readonly Numbers[], total: number, ranks: Ranks): Bracket[] | undefined {
  if (total < MIN_SAMPLED) return undefined;
  const stride = Math.ceil(2 * Math.cbrt(total));
  const sample = sortedSample(parts, stride);
  if (sample.length === 0) return undefined;
  // Four standard deviations of a median's place in the sample.
  const margin = Math.ceil(2 * Math.sqrt(sample.length));
  const spans: [number, number][] = [];
  for (const rank of Float64Array.from(ranks(sample.length * stride)).sort()) {
    const place = Math.floor(rank / stride);
    const last = spans.at(-1);
    if (last && place - margin <= last[1]) last[1] = place + margin;
    else spans.push([place - margin, place + margin]);
  }
  if (spans.length > MAX_BRACKETS) return undefined;
  return spans.map(([first, last]) => ({
    low: sample[first] ?? -Infinity,
    high: sample[last] ?? Infinity,
    capacity: Math.min(total, 2 * (last - first) * stride),
  }));
}

/** What one bracket has seen of the values. */
class BracketFilter {
  private readonly inside: Region<Float64Array>;
  private readonly totals: Region<Float64Array>;
  private readonly scratch: number;
  private kept = 0;

  constructor(
    private readonly space: Workspace,
    private readonly bracket: Bracket,
    windowLength: number,
  ) {
    this.inside = space.reserve(Float64Array, bracket.capacity + windowLength);
    this.totals = space.zeros(Float64Array, 3);
    this.scratch = space.reserve(Float64Array, Math.ceil(windowLength / BLOCK_DOUBLES)).address;
  }

  add(window: number, count: number): void {
    const { low, high, capacity } = this.bracket;
    const next = this.inside.addressOf(Math.min(this.kept, capacity));
    this.kept += this.space.kernels.filterBracket(
      window,
      count,
      low,
      high,
      next,
      this.totals.address,
      this.scratch,
    );
  }

  /** Notes the value at each of the ascending ranks that the bracket holds. */
  resolve(ranks: Float64Array, found: Map<number, number>): void {
    const { low, high, capacity } = this.bracket;
    if (this.kept > capacity) return;
    const [belowLow, upToLow, upToHigh] = this.totals.array;
    const places: number[] = [];
    for (const rank of ranks) {
      if (rank < belowLow || rank >= upToHigh) continue;
      if (rank < upToLow) found.set(rank, low);
      else if (rank < upToLow + this.kept) places.push(rank - upToLow);
      else found.set(rank, high);
    }
    const wanted = this.space.copy(Int32Array, places);
    this.space.kernels.selectRanks(this.inside.address, 0, this.kept, wanted.address, places.length);
    for (const place of places) found.set(upToLow + place, this.inside.array[place]);
  }
}

/** The values at the ranks, or `undefined` if the brackets miss one. */
function selectWithin(
  space: Workspace,
  parts: readonly Numbers[],
  brackets: readonly Bracket[],
  ranks: Ranks,
): number[] | undefined {
  const longest = parts.reduce((most, { values }) => Math.max(most, values.length), 0);
  const window = space.reserve(Float64Array, Math.min(longest, WINDOW_DOUBLES) + BLOCK_DOUBLES);
  const signs = space.zeros(Float64Array, 2);
  const filters = brackets.map((bracket) => new BracketFilter(space, bracket, window.length));
  for (const { values, validity } of parts) {
    forEachRange(values.length, WINDOW_DOUBLES, (start, end) => {
      const { array } = window;
      array.set(values.subarray(start, end));
      if (validity) for (let row = start; row < end; row++) if (validity[row] === 0) array[row - start] = NaN;
      space.kernels.countSigns(window.address, end - start, signs.address);
      for (const filter of filters) filter.add(window.address, end - start);
    });
  }
  const [count, negatives] = signs.array;
  if (count === 0) return [];
  const wanted = ranks(count);
  const ascending = Float64Array.from(wanted).sort();
  const found = new Map<number, number>();
  for (const filter of filters) filter.resolve(ascending, found);
  if (!wanted.every((rank) => found.has(rank))) return undefined;
  // The kernels take -0 for 0, but Spark sorts it first.
  return wanted.map((rank) => found.get(rank) || (rank < negatives ? -0 : 0));
}

/** The values that sorting would put at some ranks. There are none if there are no values. */
export function orderStatistics(parts: readonly Numbers[], ranks: Ranks): number[] {
  const total = parts.reduce((sum, { values }) => sum + values.length, 0);
  const select = (brackets: readonly Bracket[]): number[] | undefined =>
    withKernels((_, space) => selectWithin(space, parts, brackets, ranks));
  const likely = likelyBrackets(parts, total, ranks);
  return (likely && select(likely)) ?? select([{ low: -Infinity, high: Infinity, capacity: total }])!;
}
