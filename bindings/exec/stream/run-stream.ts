import { CinderError } from '../../base/errors.js';
import type { DataFrame } from '../../frame/data-frame.js';
import type { Plannable } from '../../plan/planner.js';
import { type Batch, type Batches, BatchReader, type OpenBatches } from './batch-reader.js';
import { BatchTransform } from './batch-transform.js';

/** Tables for `for await`, each made when it is asked for. `new ReadableStream(tables)` makes a web stream of them. */
export interface TableStream extends AsyncIterableIterator<DataFrame> {
  /** For ReadableStream: passes on one table. */
  pull(controller: { enqueue(table: DataFrame): void; close(): void }): Promise<void>;
  /** Stops, and closes the source. */
  cancel(): Promise<void>;
}

interface NamedStage extends Plannable {
  withErrorContext<T>(work: () => T): T;
}

/** Passes over the rows before `row`, and gives the batch that starts there. */
async function skipTo(row: number, reader: BatchReader): Promise<Batch | undefined> {
  let batch = await reader.next();
  if (row === 0) return batch;
  while (batch && reader.rows < row) batch = await reader.next();
  if (!batch || reader.rows === row) return reader.next();
  return { ...batch, table: batch.table.slice(row - batch.firstRow, batch.table.rowCount), firstRow: row };
}

/** Nothing is read, and no argument is checked, until the first table is asked for. */
export function transformStream(
  stage: NamedStage,
  batches: Batches | Promise<Batches> | OpenBatches,
  selection: () => readonly string[] | undefined,
): TableStream {
  const canReopen = typeof batches === 'function';
  const open = async (): Promise<BatchReader> => new BatchReader(await (canReopen ? batches() : batches));
  let opening: Promise<BatchReader> | undefined;
  let isCancelled = false;
  // A stream that was handed over is closed even if it was never read.
  const close = async (): Promise<void> =>
    (opening ??= canReopen ? undefined : open())?.then(
      (reader) => reader.close(),
      () => {},
    );
  const tables = (async function* (): AsyncGenerator<DataFrame, undefined> {
    try {
      const transform = new BatchTransform(stage, stage.withErrorContext(selection));
      let reader = await (opening ??= open());
      let mayLookAhead = canReopen;
      const isUnsettled = (batch: Batch | undefined): boolean =>
        batch !== undefined && stage.withErrorContext(() => transform.isUnsettled(batch));
      for (let batch; (batch = await reader.next());) {
        if (mayLookAhead && isUnsettled(batch)) {
          do batch = await reader.next();
          while (isUnsettled(batch));
          // At the end of the rows, every type is final.
          mayLookAhead = batch !== undefined;
          await reader.close();
          if (isCancelled) return;
          reader = await (opening = open());
          batch = await skipTo(transform.rows, reader);
          if (isCancelled) return;
          if (!batch) {
            const reason = `The function gave ${reader.rows > 0 ? 'fewer rows' : 'no batches'} when it was called again. Open the file or call the generator inside it.`;
            throw new CinderError('INVALID_ARGUMENT', reason);
          }
        }
        const table = stage.withErrorContext(() => transform.apply(batch!));
        if (table) yield table;
      }
    } finally {
      await close();
    }
  })();
  const stream: TableStream = {
    [Symbol.asyncIterator]: () => stream,
    next: () => tables.next(),
    async return() {
      await stream.cancel();
      return { done: true, value: undefined };
    },
    async pull(controller) {
      const { done, value } = await tables.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel() {
      // The generator ends only once a read that it waits for has ended, so the source is closed apart from it.
      isCancelled = true;
      void tables.return(undefined);
      return close();
    },
  };
  return stream;
}
