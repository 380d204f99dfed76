// Writes batches as Parquet, whose types are fixed before its first row.
import { rename, rm } from 'node:fs/promises';
import { CinderError } from '../base/errors.js';
import { getOrInsert } from '../base/maps.js';
import { NumberColumn } from '../columns/number-column.js';
import { Table } from '../columns/table.js';
import { estimateValueCount } from '../io/columnar/binary-file.js';
import { holdsAsDecimal, withoutDigits } from '../io/decimal-cells.js';
import type { Field } from '../types/field.js';
import { pipeToFile, tempPathBeside } from './files.js';
import type { FormatOptions } from './formats.js';
import { readTableStream } from './read-table-stream.js';
import { type Tables, widened, withFields } from './widened.js';

/** Batches are gathered into row groups of about so many values. */
const ROW_GROUP_VALUES = 2 ** 19;

/** As `widened`, where a decimal also widens to plain numbers once a cell does not fit it. */
export async function* storable(tables: Tables): AsyncGenerator<Table, void> {
  let stored: readonly Field[] | undefined;
  for await (const { fields, columns, rowCount } of widened(tables)) {
    const after = fields.map((field, i) => {
      const before = stored?.[i] ?? field;
      if (before.type !== field.type) return withoutDigits(field);
      return holdsAsDecimal(before, columns[i]) ? before : withoutDigits(before);
    });
    if (!stored || after.some((field, i) => field !== stored![i])) stored = after;
    yield new Table(stored, columns, rowCount);
  }
}

/** One file of tables that have the same types. */
export async function* parquetChunks(
  tables: AsyncIterable<Table>,
  options: FormatOptions,
): AsyncGenerator<Uint8Array, void> {
  const { ParquetEncoder } = await import('../io/parquet/write-parquet.js');
  let encoder: InstanceType<typeof ParquetEncoder> | undefined;
  let [group, values, row] = [[] as Table[], 0, 0];
  for await (const table of tables) {
    encoder ??= new ParquetEncoder(table, options);
    const { fields } = encoder;
    const wider = table.fields.find((field, i) => field !== fields[i]);
    if (wider) {
      const reason = `It widens to ${wider.type} here, and the Parquet before it cannot be changed. Write to a plain file, or pass the reader types: { ${JSON.stringify(wider.name)}: "${wider.type}" }.`;
      throw new CinderError('WRONG_TYPE', reason, { column: wider.name, row });
    }
    row += table.rowCount;
    group.push(table);
    for (const column of table.columns) values += estimateValueCount(column);
    if (values < ROW_GROUP_VALUES) continue;
    encoder.add(group[0].concat(group.slice(1)));
    [group, values] = [[], 0];
    yield encoder.take();
  }
  if (group.length > 0) encoder!.add(group[0].concat(group.slice(1)));
  yield encoder!.finish();
}

/** Adds, for each column, the rows that are 0 in a file of whole numbers but `-0` once those widen to doubles. */
function noteSignedZeros({ columns }: Table, firstRow: number, zeros: Map<number, Set<number>>): void {
  columns.forEach((column, position) =>
    (column.widenedTo?.('double') as NumberColumn | undefined)?.values.forEach((value, row) => {
      if (Object.is(value, -0)) getOrInsert(zeros, position, () => new Set()).add(firstRow + row);
    }),
  );
}

function withSigns(
  { fields, columns, rowCount }: Table,
  firstRow: number,
  zeros: Map<number, Set<number>>,
): Table {
  const signed = columns.map((column, position) => {
    const rows = zeros.get(position);
    if (!rows || column.type !== 'double') return column;
    const values = Float64Array.from((column as NumberColumn).values, (value, row) =>
      rows.has(firstRow + row) ? -0 : value,
    );
    return new NumberColumn('double', values, column.validity);
  });
  return new Table(fields, signed, rowCount);
}

/** Where a type widens, another file is begun. If so, all are joined at the end, with the widest types. */
export async function writeWidening(
  tables: AsyncGenerator<Table, void>,
  path: string,
  options: FormatOptions,
  mode?: number,
): Promise<void> {
  const segments: string[] = [];
  let next = await tables.next();
  let fields: readonly Field[];
  const zeros = new Map<number, Set<number>>();
  let [written, rewritten] = [0, 0];
  async function* sameSchema(): AsyncGenerator<Table, void> {
    for (; !next.done && next.value.fields === fields; next = await tables.next()) {
      noteSignedZeros(next.value, written, zeros);
      written += next.value.rowCount;
      yield next.value;
    }
  }
  async function* joined(): AsyncGenerator<Table, void> {
    for (const segment of segments) {
      for await (const { table } of readTableStream(segment, { format: 'parquet' })) {
        yield withSigns(withFields(table, fields), rewritten, zeros);
        rewritten += table.rowCount;
      }
    }
  }
  try {
    while (!next.done) {
      fields = next.value.fields;
      segments.push(tempPathBeside(path));
      await pipeToFile(parquetChunks(sameSchema(), options), segments.at(-1)!, mode);
    }
    await (segments.length === 1
      ? rename(segments[0], path)
      : pipeToFile(parquetChunks(joined(), options), path, mode));
  } finally {
    await Promise.all(segments.map((segment) => rm(segment, { force: true })));
  }
}
