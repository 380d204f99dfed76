import { Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { CinderError, within } from '../base/cinder-error.js';
import { iterate, type Source } from '../base/iterate.js';
import { quote } from '../base/messages.js';
import type { Table } from '../columns/table.js';
import { DataFrame, tableOf } from '../frame/data-frame.js';
import { csvChunks } from '../io/csv/write-csv.js';
import { jsonLinesChunks } from '../io/json/write-json-lines.js';
import { libsvmChunks } from '../io/libsvm/write-libsvm.js';
import { fileError, isGzipPath, pathOf, pipeToFile, replaceFile } from './files.js';
import { type Format, type FormatOptions, type OutputChunks, WRITERS } from './formats.js';
import { parquetChunks, writeWidening } from './parquet-batches.js';
import { widened, withFields } from './widened.js';
import { formatToWrite, type WriteTableOptions } from './write-table.js';

/** A Node writable stream, such as `process.stdout`. */
export interface NodeWritable {
  write(chunk: Uint8Array | string): boolean;
  end(): unknown;
}

/** Each table with the first one's columns, in its order. */
async function* aligned(frames: AsyncIterable<unknown>): AsyncGenerator<Table, void> {
  let names: string[] | undefined;
  let row = 0;
  for await (const frame of frames) {
    const table = tableOf(frame);
    const first = (names ??= table.names);
    const mismatch =
      first.find((name) => !table.has(name)) ??
      (table.fields.length > first.length ? table.names.find((name) => !first.includes(name)) : undefined);
    if (mismatch !== undefined) {
      const reason = `Only one of the first batch and the batch that starts here has the column ${quote(mismatch)}. Select the same columns from all.`;
      throw new CinderError('SIZE_MISMATCH', reason, { row });
    }
    row += table.rowCount;
    yield table.select(first);
  }
}

/** Rows in errors are counted from the start of the file. */
async function* textChunks(
  tables: AsyncIterable<Table>,
  format: Format,
  options: FormatOptions,
): AsyncGenerator<string, void> {
  const libsvm = { hasLastSlot: false, hasMore: true };
  let [rows, isFirst] = [0, true];
  function* chunksOf(table: Table): Generator<string, void> {
    const frame = new DataFrame(table);
    try {
      if (format === 'csv') yield* csvChunks(frame, isFirst ? options : { ...options, header: false });
      else yield* format === 'json' ? jsonLinesChunks(frame, options) : libsvmChunks(frame, options, libsvm);
    } catch (error) {
      const row = error instanceof CinderError ? error.place.row : undefined;
      throw row === undefined ? error : (error as CinderError).at({ row: rows + row });
    }
    [rows, isFirst] = [rows + table.rowCount, false];
  }
  // LIBSVM's last line is special, so a batch waits there until another has come.
  let held: Table | undefined;
  for await (const table of tables) {
    if (format !== 'libsvm' || table.rowCount === 0) yield* chunksOf(table);
    else {
      if (held) yield* chunksOf(held);
      held = table;
    }
  }
  libsvm.hasMore = false;
  if (held) yield* chunksOf(held);
}

async function* arrowChunks(
  tables: AsyncIterable<Table>,
  options: FormatOptions,
): AsyncGenerator<string | Uint8Array, void> {
  const all: Table[] = [];
  for await (const table of tables) all.push(table);
  const [first, ...rest] = all.map((table) => withFields(table, all.at(-1)!.fields));
  yield* await WRITERS.arrow!(new DataFrame(first.concat(rest)), options);
}

function chunksOf(tables: AsyncIterable<Table>, format: Format, options: FormatOptions): OutputChunks {
  if (format === 'parquet') return parquetChunks(widened(tables), options);
  return format === 'arrow' ? arrowChunks(widened(tables), options) : textChunks(tables, format, options);
}

/**
 * Writes batches as one file, as `writeTable` does a table. An existing file is replaced only once all is written.
 * It also writes to a Node stream, as CSV unless `format` is given, and ends it unless that is stdout.
 */
export async function writeTableStream(
  batches: Source<DataFrame>,
  target: string | URL | NodeWritable,
  options?: WriteTableOptions,
): Promise<void> {
  const source = 'writeTableStream';
  const isStream = typeof Object(target).write === 'function' && typeof Object(target).on === 'function';
  const path = isStream ? undefined : pathOf(target, source);
  const given = within({ source }, () => iterate(batches, 'an iterable or a stream of DataFrames'));
  // An error from the source of the batches is rethrown as it is, without this file's name.
  const failures: unknown[] = [];
  async function* frames(): AsyncGenerator<unknown, void> {
    try {
      for await (const frame of given) yield frame;
    } catch (error) {
      failures.push(error);
      throw error;
    }
  }
  const tables = aligned(frames());
  try {
    const { format, options: own } = formatToWrite(path ?? '', options, isStream ? 'csv' : undefined);
    if (path === undefined)
      return await pipeline(Readable.from(chunksOf(tables, format, own)), target as Writable);
    await replaceFile(path, (tempPath, mode) =>
      format === 'parquet' && tempPath !== path && !isGzipPath(path)
        ? writeWidening(widened(tables), tempPath, own, mode)
        : pipeToFile(chunksOf(tables, format, own), tempPath, isGzipPath(path), mode),
    );
  } catch (error) {
    throw failures.length > 0 ? failures[0] : fileError(error, path ?? source);
  } finally {
    await tables.return();
  }
}
