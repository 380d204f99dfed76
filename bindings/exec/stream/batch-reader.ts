import { CinderError, quote, renumbered } from '../../base/errors.js';
import { iterate, type Source, type WebStream } from '../../base/iterate.js';
import type { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import { fromRows } from '../../frame/from-rows.js';
import type { Row } from '../../types/data-type.js';

/** Tables, or arrays of row objects, from an iterable, an async iterable or a web stream. */
export type Batches = Source<DataFrame | readonly Row[]>;

/** Gives the same rows, from their start, on each call. */
export type OpenBatches = () => Batches | Promise<Batches>;

export interface Batch {
  readonly table: Table;
  /** The number of its first row in the whole stream. */
  readonly firstRow: number;
  /** Whether it came as row objects, in which a key that is absent stands for null. */
  readonly isRows: boolean;
}

interface Cursor {
  next(): Promise<{ done?: boolean; value?: unknown }> | IteratorResult<unknown>;
  return?(): unknown;
}

/** Runs `work` on a batch, and renumbers the row in its error for the whole stream. */
export function fromRow<T>(firstRow: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw renumbered(error, (row) => firstRow + row);
  }
}

function cursorOver(source: Batches): Cursor {
  const items = iterate(source, 'batches (an iterable, an async iterable or a stream of DataFrames)');
  if (items === source)
    return Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  // A web stream's own reader can cancel it while a read is waiting, which a generator cannot.
  const reader = (source as WebStream<unknown>).getReader();
  return { next: () => reader.read(), return: () => reader.cancel().finally(() => reader.releaseLock()) };
}

/** One reading of a stream. */
export class BatchReader {
  rows = 0;
  private readonly cursor: Cursor;
  private closing?: Promise<unknown>;
  private isWaiting = false;

  constructor(private readonly source: Batches) {
    this.cursor = cursorOver(source);
  }

  /** `undefined` at the end. */
  async next(): Promise<Batch | undefined> {
    this.isWaiting = true;
    let value: unknown;
    try {
      const next = this.closing ? undefined : await this.cursor.next();
      if (!next || next.done) return undefined;
      value = await next.value;
    } finally {
      this.isWaiting = false;
    }
    const firstRow = this.rows;
    const isRows = Array.isArray(value);
    if (!isRows && !(value instanceof DataFrame)) {
      const reason = `A batch must be a DataFrame or an array of rows, but this is ${quote(value)}. readCsvStream and readJsonLinesStream make batches of bytes or text.`;
      throw new CinderError('INVALID_ARGUMENT', reason, { row: firstRow });
    }
    const table = value instanceof DataFrame ? value.table : fromRow(firstRow, () => fromRows(value));
    this.rows += table.rowCount;
    return { table, firstRow, isRows };
  }

  /** Ends the source. It never fails, so as not to hide the error that it may follow. */
  async close(): Promise<void> {
    this.closing ??= (async () => {
      // A Node stream's iterator does this only between reads.
      if ('pipe' in this.source) (this.source as { destroy?(): void }).destroy?.();
      await this.cursor.return?.();
    })().catch(() => {});
    // A generator that is stuck would hold up its own end for ever.
    if (!this.isWaiting) await this.closing;
  }
}
