import { CinderError, within } from '../base/cinder-error.js';
import { quoteAll } from '../base/messages.js';
import { type DataFrame, tableOf } from '../frame/data-frame.js';
import type { WriteArrowOptions } from '../io/arrow/write-arrow.js';
import type { WriteCsvOptions } from '../io/csv/write-csv.js';
import type { WriteJsonLinesOptions } from '../io/json/write-json-lines.js';
import type { WriteLibsvmOptions } from '../io/libsvm/write-libsvm.js';
import type { WriteParquetOptions } from '../io/parquet/write-parquet.js';
import { pathOf, withFileContext, writeAtomically } from './files.js';
import {
  type Format,
  formatByName,
  type FormatOptions,
  plainName,
  splitOptions,
  unknownFormat,
  WRITERS,
} from './formats.js';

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
  if (!WRITERS[format]) {
    const reason = `The format ${format} is only read. Pass format, as one of ${quoteAll(Object.keys(WRITERS))}.`;
    throw new CinderError('UNSUPPORTED', reason);
  }
  return { format, options: { ...impliedBy(path, format), ...options } };
}

/** Writes one file, as gzip if its name ends in `.gz`. An existing file is replaced only once all is written. */
export async function writeTable(
  frame: DataFrame,
  path: string | URL,
  options?: WriteTableOptions,
): Promise<void> {
  within({ source: 'writeTable' }, () => tableOf(frame));
  const target = pathOf(path, 'writeTable');
  await withFileContext(target, async () => {
    const { format, options: own } = formatToWrite(target, options);
    await writeAtomically(target, await WRITERS[format]!(frame, own));
  });
}
