// Writes batches as Parquet, whose types are fixed before its first row.
import { rename, rm } from 'node:fs/promises';
import { CinderError } from '../base/cinder-error.js';
import type { Table } from '../columns/table.js';
import { DataFrame } from '../frame/data-frame.js';
import { tableToWrite, weightOf } from '../io/columnar/binary-file.js';
import type { Field } from '../types/field.js';
import { draftBeside, pour } from './files.js';
import type { FormatOptions } from './formats.js';
import { readTableStream } from './read-table-stream.js';
import { withFields } from './widened.js';

/** Batches are gathered into row groups of about so many values. */
const GROUP_VALUES = 2 ** 19;

/** One file of tables that have the same types. */
export async function* parquetPieces(
  tables: AsyncIterable<Table>,
  options: FormatOptions,
): AsyncGenerator<Uint8Array, void> {
  const { ParquetEncoder } = await import('../io/parquet/write-parquet.js');
  let file: { encoder: InstanceType<typeof ParquetEncoder>; fields: readonly Field[] } | undefined;
  let [group, values, row] = [[] as Table[], 0, 0];
  for await (const table of tables) {
    file ??= {
      encoder: new ParquetEncoder(tableToWrite(new DataFrame(table)), options),
      fields: table.fields,
    };
    const wider = table.fields.find(({ type }, i) => type !== file!.fields[i].type);
    if (wider) {
      const reason = `It widens to ${wider.type} here, and the Parquet before it cannot be changed. Write to a plain file, or pass the reader types: { ${JSON.stringify(wider.name)}: "${wider.type}" }.`;
      throw new CinderError('WRONG_TYPE', reason, { column: wider.name, row });
    }
    row += table.rowCount;
    group.push(table);
    for (const column of table.columns) values += weightOf(column);
    if (values < GROUP_VALUES) continue;
    file.encoder.add(group[0].concat(group.slice(1)));
    [group, values] = [[], 0];
    yield file.encoder.take();
  }
  if (group.length > 0) file!.encoder.add(group[0].concat(group.slice(1)));
  yield file!.encoder.finish();
}

/** Where a type widens, another file is begun. If so, all are joined at the end, with the widest types. */
export async function writeWidening(
  tables: AsyncGenerator<Table, void>,
  path: string,
  options: FormatOptions,
  mode?: number,
): Promise<void> {
  const stretches: string[] = [];
  let next = await tables.next();
  let fields: readonly Field[];
  async function* alike(): AsyncGenerator<Table, void> {
    for (; !next.done && next.value.fields === fields; next = await tables.next()) yield next.value;
  }
  async function* joined(): AsyncGenerator<Table, void> {
    for (const stretch of stretches) {
      for await (const { table } of readTableStream(stretch, { format: 'parquet' }))
        yield withFields(table, fields);
    }
  }
  try {
    while (!next.done) {
      fields = next.value.fields;
      stretches.push(draftBeside(path));
      await pour(parquetPieces(alike(), options), stretches.at(-1)!, false, mode);
    }
    await (stretches.length === 1
      ? rename(stretches[0], path)
      : pour(parquetPieces(joined(), options), path, false, mode));
  } finally {
    await Promise.all(stretches.map((stretch) => rm(stretch, { force: true })));
  }
}
