import { CinderError, quote, within } from '../base/errors.js';
import { check, listOf, text } from '../base/validation.js';
import { Table } from '../columns/table.js';
import { memberName } from '../io/structs.js';
import { readBytes, withFileContext } from './files.js';
import { type Format, formatByName, type FormatOptions, READERS } from './formats.js';
import { detectFormat } from './input.js';
import { type Part, partitionValuesOf, partsIn, withPartitionColumns } from './partitions.js';
import { readAsOne } from './text-parts.js';

/** The table with the first part's fields. As in Spark, those give the digits of a decimal. */
export function sameColumns(table: Table, first: Table): Table {
  const describe = ({ fields }: Table): Set<string> =>
    new Set(fields.map(({ name, type }) => `${quote(name)} of type ${type}`));
  const [ours, theirs] = [describe(table), describe(first)];
  const extra = [...ours].find((each) => !theirs.has(each));
  const missing = [...theirs].find((each) => !ours.has(each));
  if (!extra && !missing) return new Table(first.fields, table.select(first.names).columns, table.rowCount);
  const difference = extra
    ? `has a column ${extra}, and the first file does not`
    : `lacks the first file's column ${missing}`;
  const reason = `It ${difference}. Pass the columns that they share, or read them separately.`;
  throw new CinderError('WRONG_TYPE', reason);
}

/** For formats whose files state their types. */
async function readEach(parts: readonly Part[], format: Format, options: FormatOptions): Promise<Table> {
  const tables: Table[] = [];
  for (const { path } of parts) {
    await withFileContext(path, async () => {
      const { table } = await READERS[format](await readBytes(path), options);
      tables.push(sameColumns(table, tables[0] ?? table));
    });
  }
  const rowCounts = tables.map(({ rowCount }) => rowCount);
  return withPartitionColumns(tables[0].concat(tables.slice(1)), partitionValuesOf(parts), rowCounts);
}

async function folderFormat(parts: readonly Part[]): Promise<Format> {
  const [{ path }] = parts;
  const named = formatByName(path);
  const mismatch = parts.find((part) => formatByName(part.path) !== named);
  if (mismatch) {
    const reason = `It is not of the same format as ${path}. Move one of them away, or pass format.`;
    throw new CinderError('FILE_ERROR', reason, { source: mismatch.path });
  }
  return named && named !== 'text' ? named : detectFormat(path, path);
}

export interface Folder {
  readonly parts: readonly Part[];
  readonly format: Format;
  /** The options for each part. */
  readonly options: FormatOptions;
  /** The columns that were asked for, from a table that has its partition columns. */
  select(table: Table): Table;
}

export const infersTypes = (format: Format): boolean =>
  format === 'csv' || format === 'json' || format === 'libsvm';

export async function openFolder(
  folder: string,
  given: Format | undefined,
  options: FormatOptions,
): Promise<Folder> {
  const parts = await partsIn(folder);
  if (parts.length === 0)
    throw new CinderError('EMPTY_INPUT', 'The folder has no data files.', { source: folder });
  const format = given ?? (await folderFormat(parts));
  if (infersTypes(format) || options.columns === undefined)
    return { parts, format, options, select: (table) => table };
  // A partition column is in no file.
  const wanted = await withFileContext(folder, () => check('columns', options.columns, listOf(text)));
  const columns = wanted.filter((name) => !parts[0].keys.some(([key]) => key === name));
  const select = (table: Table): Table => {
    const membersOf = (name: string): string[] =>
      table.names.filter((each) => each.startsWith(memberName(name, '')));
    const names = wanted.flatMap((name) => (table.has(name) ? name : membersOf(name)));
    return within({ source: folder }, () => table.select(names));
  };
  return { parts, format, options: { ...options, columns }, select };
}

/** The rows of every part file in turn, with the partition columns at the end. */
export async function readFolder(
  folder: string,
  given: Format | undefined,
  own: FormatOptions,
): Promise<Table> {
  const { parts, format, options, select } = await openFolder(folder, given, own);
  return infersTypes(format)
    ? readAsOne(folder, parts, format, options)
    : select(await readEach(parts, format, options));
}
