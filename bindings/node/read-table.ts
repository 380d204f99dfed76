import { stat } from 'node:fs/promises';
import { DataFrame } from '../frame/data-frame.js';
import type { ReadBinaryOptions } from '../io/columnar/binary-file.js';
import type { CsvOptions } from '../io/csv/options.js';
import type { ReadJsonLinesOptions } from '../io/json/read-json-lines.js';
import type { ReadLibsvmOptions } from '../io/libsvm/read-libsvm.js';
import type { ReadTextOptions } from '../io/text/read-text.js';
import { pathOf, readBytes, withFileContext } from './files.js';
import { type Format, formatOf, READERS, splitOptions } from './formats.js';
import { readFolder } from './read-folder.js';

/** `format`, where the name does not show it, and the options of that format's reader. */
export type ReadTableOptions = { format?: Format } & (
  CsvOptions | ReadJsonLinesOptions | ReadLibsvmOptions | ReadTextOptions | ReadBinaryOptions
);

/** Reads a file, which may be gzip, or a folder of part files as Spark writes them. */
export async function readTable(path: string | URL, options?: ReadTableOptions): Promise<DataFrame> {
  const source = pathOf(path, 'readTable');
  const { format, options: own } = await withFileContext(source, () => splitOptions(options));
  const entry = await withFileContext(source, () => stat(source));
  if (entry.isDirectory()) return new DataFrame(await readFolder(source, format, own));
  return withFileContext(source, async () => {
    const bytes = await readBytes(source);
    return READERS[format ?? formatOf(source, bytes)](bytes, own);
  });
}
