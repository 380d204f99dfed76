import { Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { CinderError, within } from '../base/cinder-error.js';
import { iterate, type Source } from '../base/iterate.js';
import { quote } from '../base/messages.js';
import type { Table } from '../columns/table.js';
import { DataFrame, tableOf } from '../frame/data-frame.js';
import { csvPieces } from '../io/csv/write-csv.js';
import { jsonLinesPieces } from '../io/json/write-json-lines.js';
import { libsvmPieces } from '../io/libsvm/write-libsvm.js';
import { fileError, namesGzip, pathOf, pour, replaceFile } from './files.js';
import { type Format, type FormatOptions, type Pieces, WRITERS } from './formats.js';
import { parquetPieces, writeWidening } from './parquet-batches.js';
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
    const odd =
      first.find((name) => !table.has(name)) ??
      (table.fields.length > first.length ? table.names.find((name) => !first.includes(name)) : undefined);
    if (odd !== undefined) {
      const reason = `Only one of the first batch and the batch that starts here has the column ${quote(odd)}. Select the same columns from all.`;
      throw new CinderError('SIZE_MISMATCH', reason, { row });
    }
    row += table.rowCount;
    yield table.select(first);
  }
}

/** Rows in errors are counted from the start of the file. */
async function* textPieces(
  tables: AsyncIterable<Table>,
  format: Format,
  options: FormatOptions,
): AsyncGenerator<string, void> {
  const libsvm = { isSizeShown: false, goesOn: true };
  let [rows, isFirst] = [0, true];
  function* piecesOf(table: Table): Generator<string, void> {
    const frame = new DataFrame(table);
    try {
      if (format === 'csv') yield* csvPieces(frame, isFirst ? options : { ...options, header: false });
      else yield* format === 'json' ? jsonLinesPieces(frame, options) : libsvmPieces(frame, options, libsvm);
    } catch (error) {
      const row = error instanceof CinderError ? error.place.row : undefined;
      throw row === undefined ? error : (error as CinderError).at({ row: rows + row });
    }
    [rows, isFirst] = [rows + table.rowCount, false];
  }
  // LIBSVM's last line is special, so a batch waits there until another has come.
  let held: Table | undefined;
  for await (const table of tables) {
    if (format !== 'libsvm' || table.rowCount === 0) yield* piecesOf(table);
    else {
      if (held) yield* piecesOf(held);
      held = table;
    }
  }
  libsvm.goesOn = false;
  if (held) yield* piecesOf(held);
}

async function* arrowPieces(
  tables: AsyncIterable<Table>,
  options: FormatOptions,
): AsyncGenerator<string | Uint8Array, void> {
  const all: Table[] = [];
  for await (const table of tables) all.push(table);
  const [first, ...rest] = all.map((table) => withFields(table, all.at(-1)!.fields));
  yield* await WRITERS.arrow!(new DataFrame(first.concat(rest)), options);
}

function piecesOf(tables: AsyncIterable<Table>, format: Format, options: FormatOptions): Pieces {
  if (format === 'parquet') return parquetPieces(widened(tables), options);
  return format === 'arrow' ? arrowPieces(widened(tables), options) : textPieces(tables, format, options);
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
  // An error of the batches is not this file's, and passes as it is.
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
      return await pipeline(Readable.from(piecesOf(tables, format, own)), target as Writable);
    await replaceFile(path, (draft, mode) =>
      format === 'parquet' && draft !== path && !namesGzip(path)
        ? writeWidening(widened(tables), draft, own, mode)
        : pour(piecesOf(tables, format, own), draft, namesGzip(path), mode),
    );
  } catch (error) {
    throw failures.length > 0 ? failures[0] : fileError(error, path ?? source);
  } finally {
    await tables.return();
  }
}
