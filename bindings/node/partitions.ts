// Hive-style partition discovery: a folder `year=2020/` gives a column's value to all the files below it.
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { CinderError, quoteAll } from '../base/errors.js';
import { allocate } from '../base/typed-arrays.js';
import { buildColumn } from '../columns/build-column.js';
import type { Column } from '../columns/column.js';
import { Table } from '../columns/table.js';
import { inferredTable } from '../io/inferred-table.js';
import type { Cell, ScalarType } from '../types/data-type.js';
import { conversionTo } from '../types/js-values.js';
import { withFileContext } from './files.js';

export interface Part {
  readonly path: string;
  readonly keys: readonly (readonly [column: string, value: string | null])[];
}

const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';
/** The types that Spark tries for a partition column, in order, each with the JS value of a text that looks like one. */
const PARTITION_TYPES: readonly (readonly [ScalarType, RegExp, (text: string) => unknown])[] = [
  ['int', /^[+-]?\d+$/, Number],
  ['bigint', /^[+-]?\d+$/, BigInt],
  ['double', /^([+-]?\d{1,18}|[+-]?\d*\.\d+(E[+-]?\d+)?|NaN|-?Infinity)$/i, Number],
  ['date', /^\d{4}-\d\d-\d\d$/, String],
  ['timestamp', /^\d{4}-\d\d-\d\d /, String],
];

function unescapeName(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** The data files in a folder, in the order of their names. Spark's own, such as `_SUCCESS`, are left out. */
export async function partsIn(folder: string, keys: Part['keys'] = []): Promise<Part[]> {
  const names = await withFileContext(folder, () => readdir(folder));
  if (names.includes('_delta_log')) {
    const reason = 'It is a Delta table, whose files may hold deleted rows. Save it as plain Parquet.';
    throw new CinderError('UNSUPPORTED', reason, { source: folder });
  }
  const parts: Part[][] = [];
  for (const name of names.sort(new Intl.Collator('en', { numeric: true }).compare)) {
    const [, column, value] = /^([^=]+)=(.*)$/.exec(name) ?? [];
    if (name.startsWith('.') || (name.startsWith('_') && column === undefined)) continue;
    const path = join(folder, name);
    if (!(await withFileContext(path, () => stat(path))).isDirectory()) parts.push([{ path, keys }]);
    else if (column !== undefined) {
      const key = [unescapeName(column), value === NULL_PARTITION ? null : unescapeName(value)] as const;
      parts.push(await partsIn(path, [...keys, key]));
    } else {
      const reason =
        'A folder among part files must be named column=value. Read it by itself, or move it away.';
      throw new CinderError('FILE_ERROR', reason, { source: path });
    }
  }
  return parts.flat();
}

function partitionColumn(texts: readonly (string | null)[]): Column {
  for (const [type, pattern, parse] of PARTITION_TYPES) {
    const convert = conversionTo(type);
    const cells = texts.map((text) =>
      text === null ? null : pattern.test(text) ? convert(parse(text)) : undefined,
    );
    if (!cells.includes(undefined) && cells.some((cell) => cell !== null))
      return buildColumn(type, cells as Cell[]);
  }
  return buildColumn('string', texts);
}

/** A row for each part, with its partition values. */
export function partitionValuesOf(parts: readonly Part[]): Table {
  const namesOf = ({ keys }: Part): string[] => keys.map(([column]) => column);
  const names = namesOf(parts[0]);
  const mismatch = parts.find((part) => namesOf(part).join('/') !== names.join('/'));
  if (mismatch) {
    const reason = `Its folders name the columns [${quoteAll(namesOf(mismatch))}], but those of the first file name [${quoteAll(names)}]. Read them separately.`;
    throw new CinderError('FILE_ERROR', reason, { source: mismatch.path });
  }
  const columnAt = (i: number): Column => partitionColumn(parts.map(({ keys }) => keys[i][1]));
  return inferredTable(
    names.map((name, i) => [name, columnAt(i)]),
    parts.length,
  );
}

/** The table with the partition columns that it lacks. `counts` has its number of rows for each row of `keys`. */
export function withPartitionColumns(table: Table, keys: Table, counts: readonly number[]): Table {
  const partOfRow = allocate(Uint32Array, table.rowCount);
  for (let part = 0, row = 0; part < counts.length; part++) partOfRow.fill(part, row, (row += counts[part]));
  const added = keys.select(keys.names.filter((name) => !table.has(name))).take(partOfRow);
  return new Table([...table.fields, ...added.fields], [...table.columns, ...added.columns], table.rowCount);
}
