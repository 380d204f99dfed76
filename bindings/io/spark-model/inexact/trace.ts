// What is known of a column's bits, and how that passes through the stages that move slots.
import { isBetterSparse } from '../../../types/vector.js';

/** Slots whose bits may not be Spark's. A number is slot 0. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** Completes "Their last bits may not be Spark's, since". */
  readonly cause: string;
}

export interface Trace {
  readonly spans: readonly Span[];
  /** The number of slots. It counts a source column of unknown type as one, so it may be too low. */
  readonly size: number;
  /** The most slots that are not 0. */
  readonly filled: number;
  /** Whether Spark stores every row sparse, and so multiplies it in a loop of its own. */
  readonly isSparse?: boolean;
}

/** Assemblers may double the spans again and again. Past this many, every slot is taken as inexact. */
const MAX_SPANS = 1024;

export function uniform(size: number, cause?: string): Trace {
  return { spans: cause ? [{ start: 0, end: size, cause }] : [], size, filled: size };
}

export const causeOf = ({ spans }: Trace): string | undefined => spans[0]?.cause;

export const causeAt = ({ spans }: Trace, slot: number): string | undefined =>
  spans.find(({ start, end }) => start <= slot && slot < end)?.cause;

/** The trace of a column whose size a stage has shown. Each slot that was not counted may lie before any span. */
export function sized(trace: Trace, size = trace.size): Trace {
  if (size <= trace.size) return trace;
  const spans = trace.spans.map((span) => ({ ...span, end: span.end + size - trace.size }));
  return { spans, size, filled: size };
}

export function assembled(parts: readonly Trace[]): Trace {
  const spans: Span[] = [];
  let [size, filled] = [0, 0];
  for (const part of parts) {
    if (spans.length <= MAX_SPANS)
      for (const { start, end, cause } of part.spans)
        spans.push({ start: size + start, end: size + end, cause });
    size += part.size;
    filled += part.filled;
  }
  const kept = spans.length > MAX_SPANS ? uniform(size, spans[0].cause).spans : spans;
  return { spans: kept, size, filled, isSparse: isBetterSparse(filled, size) };
}

export function sliced(given: Trace, slots: readonly number[]): Trace {
  const input = sized(
    given,
    slots.reduce((most, slot) => Math.max(most, slot + 1), 0),
  );
  return { ...assembled(slots.map((slot) => uniform(1, causeAt(input, slot)))), isSparse: input.isSparse };
}
