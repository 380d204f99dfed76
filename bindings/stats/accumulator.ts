// The one form of a statistic that is gathered a batch at a time, and the ways to combine them.

export interface Accumulator<Batch, Result> {
  add(batch: Batch): void;
  /** Is called as each pass over the batches ends, and tells whether it must see them all again. */
  endPass?(): boolean;
  /** Whether further batches would teach it nothing. */
  isDone?(): boolean;
  finish(): Result;
}

/** What a fit tells the accumulators that it starts. */
export interface FitContext {
  /** Whether the rows are one batch that stays in memory anyway. Only `buffered` needs to know. */
  readonly isInMemory: boolean;
  /** Reports how much is done, and throws if the fit has been aborted. */
  report(fraction: number): void;
}

/** The same accumulator for other batches, or with another result. */
export function adapt<Batch, Result, InnerBatch, InnerResult>(
  inner: Accumulator<InnerBatch, InnerResult>,
  prepare: (batch: Batch) => InnerBatch,
  convert: (result: InnerResult) => Result,
): Accumulator<Batch, Result> {
  return {
    add: (batch) => inner.add(prepare(batch)),
    endPass: () => inner.endPass?.() ?? false,
    isDone: () => inner.isDone?.() ?? false,
    finish: () => convert(inner.finish()),
  };
}

export function mapResult<Batch, Result, InnerResult>(
  inner: Accumulator<Batch, InnerResult>,
  convert: (result: InnerResult) => Result,
): Accumulator<Batch, Result> {
  return adapt(inner, (batch: Batch) => batch, convert);
}

export function mapBatch<Batch, Result, InnerBatch>(
  inner: Accumulator<InnerBatch, Result>,
  prepare: (batch: Batch) => InnerBatch,
): Accumulator<Batch, Result> {
  return adapt(inner, prepare, (result) => result);
}

type AnyAccumulator = Accumulator<never, unknown>;

/** Several side by side, each with its own item of a batch. A later pass goes only to those that asked for it. */
export function zip<const A extends readonly AnyAccumulator[]>(
  parts: A,
): Accumulator<
  { -readonly [K in keyof A]: Parameters<A[K]['add']>[0] },
  { -readonly [K in keyof A]: ReturnType<A[K]['finish']> }
> {
  let isActive = parts.map(() => true);
  return {
    add: (items) => parts.forEach((part, i) => isActive[i] && part.add(items[i] as never)),
    endPass: () =>
      (isActive = parts.map((part, i) => isActive[i] && (part.endPass?.() ?? false))).includes(true),
    finish: () => parts.map((part) => part.finish()) as never,
  };
}

/** A statistic that is exact, or quicker, with all of the rows at hand. */
interface Strategies<Batch, Result> {
  whole(batches: Batch[]): Result;
  /** Works in bounded memory. */
  streamed(): Accumulator<Batch, Result>;
  /** Tells whether a batch takes those so far past what a stream may keep. Left out, a stream keeps none. */
  overflows?(batch: Batch): boolean;
}

/** Keeps the batches for as long as that is cheap, and otherwise hands them to the `streamed` accumulator. */
export function buffered<Batch, Result>(
  { isInMemory }: Pick<FitContext, 'isInMemory'>,
  { whole, streamed, overflows = () => true }: Strategies<Batch, Result>,
): Accumulator<Batch, Result> {
  const kept: Batch[] = [];
  let running: Accumulator<Batch, Result> | undefined;
  return {
    add(batch) {
      kept.push(batch);
      if (!running && (isInMemory || !overflows(batch))) return;
      running ??= streamed();
      for (const each of kept.splice(0)) running.add(each);
    },
    endPass: () => running?.endPass?.() ?? false,
    finish: () => (running ? running.finish() : whole(kept)),
  };
}

/** The result for rows that are all in one batch. */
export function accumulate<Batch, Result>(accumulator: Accumulator<Batch, Result>, batch: Batch): Result {
  do accumulator.add(batch);
  while (accumulator.endPass?.());
  return accumulator.finish();
}
