// Quantiles of a column that is too long to keep.
import { CinderError } from '../base/errors.js';
import type { NumberColumn } from '../columns/number-column.js';
import { totalLength } from '../columns/storage.js';
import { type Accumulator, buffered, type FitContext } from './accumulator.js';
import { countBelow, QuantileSketch } from './quantile-sketch.js';
import { type Probabilities, quantileRank, quantiles } from './quantiles.js';

/** The values that one fit keeps whole, over all of its columns: 16 MiB. */
const KEPT_VALUES = 2 ** 21;
const MIN_KEPT = 4096;
/** A looser sketch would save little. */
const MAX_ERROR = 0.001;
/** A tighter sketch would be large, so further passes find the exact answer instead. */
const MIN_ERROR = 1e-5;
/** A pass of an exact search leaves at most about one in half this many values. */
const NARROWING = 32;

/** Values at ranks. To be exact it narrows the search with each pass, to what lies between the sketch's bounds. */
class RankSearch {
  private readonly sketch: QuantileSketch;
  /** The bounds cut the line in cells: below the first, the first, between it and the second, and so on. */
  private cells?: { cuts: Float64Array; counts: Float64Array; isOpen: Uint8Array; inner: RankSearch };

  constructor(
    private readonly error: number,
    private readonly capacity: number,
  ) {
    this.sketch = new QuantileSketch(error, capacity);
  }

  add(value: number): void {
    if (!this.cells) return this.sketch.add(value);
    const { cuts, counts, isOpen, inner } = this.cells;
    const below = countBelow(cuts, value);
    const cell = 2 * below + Number(cuts[below] === value);
    counts[cell]++;
    if (isOpen[cell]) inner.add(value);
  }

  /** Ends a pass, and gives the values at ascending ranks unless it needs another. */
  find(ranks: readonly number[], mustBeExact: boolean): number[] | undefined {
    if (this.cells) return this.#findInCells(ranks);
    const { sketch } = this;
    sketch.seal();
    if (!mustBeExact) return ranks.map((rank) => sketch.at(rank));
    const bounds = ranks.map((rank) => sketch.bounds(rank));
    if (bounds.every(([low, high]) => low === high)) return bounds.map(([low]) => low);
    const cuts = Float64Array.from(new Set(bounds.flat())).sort();
    const isOpen = new Uint8Array(2 * cuts.length + 1);
    for (const [low, high] of bounds)
      for (let cut = countBelow(cuts, low); cuts[cut] < high; cut++) isOpen[2 * cut + 2] = 1;
    const inner = new RankSearch(Math.min(this.error, 1 / (NARROWING * ranks.length)), this.capacity);
    this.cells = { cuts, counts: new Float64Array(isOpen.length), isOpen, inner };
    return undefined;
  }

  #findInCells(ranks: readonly number[]): number[] | undefined {
    const { cuts, counts, isOpen, inner } = this.cells!;
    const innerRanks: number[] = [];
    let [cell, before, closedBefore] = [0, 0, 0];
    const onCuts = ranks.map((rank) => {
      for (; before + counts[cell] <= rank; before += counts[cell++])
        if (!isOpen[cell]) closedBefore += counts[cell];
      if (cell % 2 === 1 && cell < counts.length) return cuts[cell >> 1];
      if (!isOpen[cell]) {
        const reason = 'The stream gave other values in a later pass. It must give the same rows each time.';
        throw new CinderError('INVALID_ARGUMENT', reason);
      }
      innerRanks.push(rank - closedBefore);
    });
    counts.fill(0);
    const inside = inner.find(innerRanks, true)?.reverse();
    return inside && onCuts.map((value) => value ?? inside.pop()!);
  }
}

/** Zeros are only counted, so a sparse column costs what it stores, and -0 sorts first as in Spark. */
export class StreamQuantiles implements Accumulator<NumberColumn, number[]> {
  private readonly search: RankSearch;
  private readonly mustBeExact: boolean;
  /** How many values are below 0, -0, 0 and above 0, in this pass. */
  private signs = [0, 0, 0, 0];
  private found?: number[];

  /** `columns` is the number of them that the fit has, and that share its memory. */
  constructor(
    private readonly probabilitiesFor: Probabilities,
    relativeError: number,
    columns: number,
  ) {
    this.mustBeExact = relativeError < MIN_ERROR;
    const error = this.mustBeExact ? MAX_ERROR : Math.min(MAX_ERROR, relativeError);
    this.search = new RankSearch(error, Math.max(MIN_KEPT, Math.floor(KEPT_VALUES / columns)));
  }

  addValue(value: number): void {
    if (this.found || Number.isNaN(value)) return;
    if (value === 0) return void this.signs[1 / value < 0 ? 1 : 2]++;
    this.signs[value < 0 ? 0 : 3]++;
    this.search.add(value);
  }

  addZeros(count: number): void {
    this.signs[2] += count;
  }

  add({ values, validity }: NumberColumn): void {
    for (let row = 0; row < values.length; row++) if (validity?.[row] !== 0) this.addValue(values[row]);
  }

  endPass(): boolean {
    if (this.found) return false;
    const [negatives, negativeZeros, plainZeros, positives] = this.signs;
    this.signs = [0, 0, 0, 0];
    const zeros = negativeZeros + plainZeros;
    const count = negatives + zeros + positives;
    const ranks = count === 0 ? [] : this.probabilitiesFor(count).map((each) => quantileRank(each, count));
    const isZero = (rank: number): boolean => rank >= negatives && rank < negatives + zeros;
    const amongOthers = (rank: number): number => (rank < negatives ? rank : rank - zeros);
    const others = ranks.filter((rank) => !isZero(rank));
    const sought = Float64Array.from(others, amongOthers).sort();
    const values = this.search.find([...sought], this.mustBeExact);
    this.found =
      values &&
      ranks.map((rank) => {
        const value = isZero(rank) ? 0 : values[countBelow(sought, amongOthers(rank))];
        // A sketch's answer on the other side of 0 is further off by all of the zeros.
        const isAcross = zeros > 0 && value < 0 !== rank < negatives;
        if (value !== 0 && !isAcross) return value;
        return negativeZeros > 0 && (plainZeros === 0 || rank < negatives + negativeZeros) ? -0 : 0;
      });
    return !this.found;
  }

  finish(): number[] {
    return this.found!;
  }
}

/** Exact quantiles of a column that is in memory, and otherwise a sketch. `columns` share the fit's memory. */
export function columnQuantiles(
  context: FitContext,
  probabilitiesFor: Probabilities,
  relativeError: number,
  columns: number,
): Accumulator<NumberColumn, number[]> {
  return buffered<NumberColumn, number[]>(context, {
    whole: (parts) => quantiles(parts, probabilitiesFor(totalLength(parts))),
    streamed: () => new StreamQuantiles(probabilitiesFor, relativeError, columns),
  });
}
