import { CinderError, quoteAll, renumbered, within } from '../base/errors.js';
import type { Table } from '../columns/table.js';
import { DataFrame, tableOf } from '../frame/data-frame.js';
import type { WriteArrowOptions } from '../io/arrow/write-arrow.js';
import { csvChunks, type WriteCsvOptions } from '../io/csv/write-csv.js';
import { jsonLinesChunks, type WriteJsonLinesOptions } from '../io/json/write-json-lines.js';
import { libsvmChunks, type WriteLibsvmOptions } from '../io/libsvm/write-libsvm.js';
import type { WriteParquetOptions } from '../io/parquet/write-parquet.js';
import { isGzipPath, type OutputChunks, pathOf, pipeToFile, replaceFile, withFileContext } from './files.js';
import {
  type Format,
  formatByName,
  type FormatOptions,
  FORMATS,
  loadBinaryFormats,
  plainName,
  splitOptions,
  unknownFormat,
} from './formats.js';
import { parquetChunks, storable, writeWidening } from './parquet-batches.js';
import { concatAs, type Tables, widened } from './widened.js';

/** `format`, where the name does not show it, and the options of that format's writer. */
export type WriteTableOptions = { format?: Format } & (
  WriteCsvOptions | WriteJsonLinesOptions | WriteLibsvmOptions | WriteParquetOptions | WriteArrowOptions
);

/** The options that an extension implies. */
function impliedBy(path: string, format: Format): FormatOptions {
  const name = plainName(path);
  if (format === 'csv' && /\.(tsv|tab)$/.test(name)) return { sep: '\t' };
  return format === 'arrow' && name.endsWith('.arrows') ? { stream: true } : {};
}

/** A format that has a writer, and that writer's options. */
export function formatToWrite(
  path: string,
  given: unknown,
  otherwise?: Format,
): { format: Format; options: FormatOptions } {
  const { format = formatByName(path) ?? otherwise, options } = splitOptions(given);
  if (!format) throw unknownFormat();
  if (format === 'text') {
    const written = FORMATS.filter((each) => each !== format);
    const reason = `The format ${format} is only read. Pass format, as one of ${quoteAll(written)}.`;
    throw new CinderError('UNSUPPORTED', reason);
  }
  return { format, options: { ...impliedBy(path, format), ...options } };
}

/** Rows in errors are counted from the start of the file. */
async function* textChunks(
  tables: Tables,
  format: Format,
  options: FormatOptions,
): AsyncGenerator<string, void> {
  const libsvm = { hasLastSlot: false, hasMore: true };
  let [rows, isFirst] = [0, true];
  function* chunksOf(table: Table): Generator<string, void> {
    try {
      if (format === 'csv') yield* csvChunks(table, isFirst ? options : { ...options, header: false });
      else yield* format === 'json' ? jsonLinesChunks(table, options) : libsvmChunks(table, options, libsvm);
    } catch (error) {
      throw renumbered(error, (row) => rows + row);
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

async function* arrowChunks(tables: Tables, options: FormatOptions): AsyncGenerator<Uint8Array, void> {
  const all: Table[] = [];
  for await (const table of tables) all.push(table);
  yield (await loadBinaryFormats()).writeArrow(new DataFrame(concatAs(all, all.at(-1)!.fields)), options);
}

export function encodeTables(tables: Tables, format: Format, options: FormatOptions): OutputChunks {
  if (format === 'parquet') return parquetChunks(storable(tables), options);
  return format === 'arrow' ? arrowChunks(widened(tables), options) : textChunks(tables, format, options);
}

export function writeToFile(
  tables: Tables,
  path: string,
  format: Format,
  options: FormatOptions,
): Promise<void> {
  return replaceFile(path, (tempPath, mode) =>
    format === 'parquet' && tempPath !== path && !isGzipPath(path)
      ? writeWidening(storable(tables), tempPath, options, mode)
      : pipeToFile(encodeTables(tables, format, options), tempPath, mode, isGzipPath(path)),
  );
}

/** Writes one file, as gzip if its name ends in `.gz`. An existing file is replaced only once all is written. */
export async function writeTable(
  frame: DataFrame,
  path: string | URL,
  options?: WriteTableOptions,
): Promise<void> {
  const table = within({ source: 'writeTable' }, () => tableOf(frame));
  const target = pathOf(path, 'writeTable');
  await withFileContext(target, async () => {
    const { format, options: own } = formatToWrite(target, options);
    await writeToFile([table], target, format, own);
  });
}
