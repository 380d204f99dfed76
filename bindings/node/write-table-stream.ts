import { Readable, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { CinderError, quote, within } from '../base/errors.js';
import { iterate, type Source } from '../base/iterate.js';
import type { Table } from '../columns/table.js';
import { type DataFrame, tableOf } from '../frame/data-frame.js';
import { fileError, pathOf } from './files.js';
import { encodeTables, formatToWrite, type WriteTableOptions, writeToFile } from './write-table.js';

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
      return await pipeline(Readable.from(encodeTables(tables, format, own)), target as Writable);
    await writeToFile(tables, path, format, own);
  } catch (error) {
    throw failures.length > 0 ? failures[0] : fileError(error, path ?? source);
  } finally {
    await tables.return();
  }
}
