import { stat } from 'node:fs/promises';
import { CinderError, within } from '../base/errors.js';
import { checkOptions, flag, rule } from '../base/validation.js';
import type { Table } from '../columns/table.js';
import type { DataFrame } from '../frame/data-frame.js';
import { infersFromDropped } from '../io/csv/malformed.js';
import { framesOf, type StreamOptions } from '../io/text/batches.js';
import type { Chunks } from '../io/text/byte-queue.js';
import { pathOf, withFileContext } from './files.js';
import { type Format, type FormatOptions, splitOptions } from './formats.js';
import { detectFormat } from './input.js';
import { PartReader, type PartSource } from './part-reader.js';
import { partitionValuesOf, withPartitionColumns } from './partitions.js';
import { type Folder, infersTypes, openFolder, sameColumns } from './read-folder.js';
import type { ReadTableOptions } from './read-table.js';

export interface Progress {
  /** Of the bytes as they are stored, so before gzip is undone. */
  bytesRead: number;
  /** Absent for a stream or a pipe. */
  totalBytes?: number;
}

export type ReadTableStreamOptions = ReadTableOptions &
  StreamOptions & {
    /** Whether text is read twice, first only to infer its types from every row. No batch then differs in type. */
    scanFirst?: boolean;
    /** Called before each batch is given, and at the end. */
    onProgress?: (progress: Progress) => void;
  };

const RULES = {
  scanFirst: flag,
  onProgress: rule<(progress: Progress) => void>('a function', (value) => typeof value === 'function'),
};
/** So much of a folder is read twice, since one part may be too small to show the types. */
const LOOK_AHEAD_BYTES = 4 * 2 ** 20;

async function partSourceAt(path: string): Promise<PartSource & { isFolder: boolean }> {
  const entry = await withFileContext(path, () => stat(path));
  const size = entry.isFile() ? entry.size : undefined;
  return { name: path, source: path, size, isFolder: entry.isDirectory() };
}

async function locateParts(
  source: unknown,
  format: Format | undefined,
  options: FormatOptions,
): Promise<{ sources: PartSource[]; folder?: Folder }> {
  if (Object(source) === source && !(source instanceof URL)) {
    const name = (source as { fd?: number }).fd === 0 ? 'stdin' : 'readTableStream';
    return { sources: [{ name, source: source as Chunks }] };
  }
  const part = await partSourceAt(pathOf(source, 'readTableStream'));
  if (!part.isFolder) return { sources: [part] };
  const folder = await openFolder(part.name, format, options);
  return { sources: await Promise.all(folder.parts.map(({ path }) => partSourceAt(path))), folder };
}

/**
 * The table that `readTable` gives, in batches, so that it need not fit in memory. It also reads a stream,
 * such as `process.stdin`, which is CSV unless `format` or its first bytes say otherwise.
 */
export async function* readTableStream(
  source: string | URL | Exclude<Chunks, string>,
  options?: ReadTableStreamOptions,
): AsyncGenerator<DataFrame, void> {
  const place = { source: 'readTableStream' };
  const split = within(place, () => splitOptions(options));
  const { scanFirst, onProgress, batchBytes, ...own } = split.options;
  const settings = within(place, () => checkOptions({ scanFirst, onProgress }, RULES));
  const { sources, folder } = await locateParts(source, split.format, own);
  const canReopen = sources.every(({ size }) => size !== undefined);
  const { name } = sources[0];
  if (settings.scanFirst && !canReopen) {
    const reason = 'scanFirst reads twice, and this can be read only once. Save it as a file, or pass types.';
    throw new CinderError('INVALID_ARGUMENT', reason, { source: name });
  }
  let format = folder?.format ?? split.format;
  if (canReopen) format ??= await detectFormat(name, name);
  const reader = new PartReader(format, folder?.options ?? own, batchBytes);
  if (canReopen && infersTypes(format!)) {
    // Rows that are expected to be malformed are likely to change a type.
    const scansFirst = settings.scanFirst ?? infersFromDropped(own);
    const scansAll = scansFirst || (format === 'libsvm' && own.numFeatures === undefined);
    if (scansAll || sources.length > 1)
      await reader.lookAhead(sources, scansAll ? Infinity : LOOK_AHEAD_BYTES);
  }

  const totalBytes = canReopen ? sources.reduce((total, { size }) => total + size!, 0) : undefined;
  const keys = folder && partitionValuesOf(folder.parts);
  const statesTypes = format === 'parquet' || format === 'arrow';
  async function* tables(): AsyncGenerator<Table, void> {
    let bytesRead = 0;
    let first: Table | undefined;
    for (const [i, part] of sources.entries()) {
      for await (const read of reader.read(part)) {
        settings.onProgress?.({ bytesRead: bytesRead + reader.position, totalBytes });
        if (!keys) {
          yield read;
          continue;
        }
        first ??= read.take(new Uint32Array(0));
        const table = statesTypes ? await withFileContext(part.name, () => sameColumns(read, first!)) : read;
        yield folder.select(withPartitionColumns(table, keys.slice(i, i + 1), [table.rowCount]));
      }
      bytesRead += part.size ?? reader.position;
    }
    settings.onProgress?.({ bytesRead, totalBytes });
  }
  yield* framesOf(tables());
}
