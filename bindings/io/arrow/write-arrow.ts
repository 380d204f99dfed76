import { type Batch, Column, Endianness, field, Table, tableToIPC, Version } from '@uwdata/flechette';
import { within } from '../../base/errors.js';
import { checkOptions, flag } from '../../base/validation.js';
import { type DataFrame, tableOf } from '../../frame/data-frame.js';
import { checkHasColumns, forEachBatch } from '../columnar/binary-file.js';
import { SPARK_SCHEMA_KEY, sparkSchemaOf } from '../columnar/spark-schema.js';
import { withStorableFields } from '../decimal-cells.js';
import { arrowType, batchOf } from './batches.js';

export interface WriteArrowOptions {
  /** Whether to write Arrow's stream format, and not its file format, which is also Feather. */
  stream?: boolean;
}

/** Far enough below what Arrow's 32-bit offsets can reach. */
const VALUES_PER_BATCH = 2 ** 24;

/** The bytes of an Arrow IPC file. A vector column is the struct that Spark stores vectors as. */
export function writeArrow(frame: DataFrame, options?: WriteArrowOptions): Uint8Array {
  return within({ source: 'writeArrow' }, () => {
    const table = withStorableFields(checkHasColumns(tableOf(frame)));
    const { stream } = checkOptions(options, { stream: flag });
    const fields = table.fields.map(({ name, type, logicalType }) =>
      field(name, arrowType(logicalType ?? type)),
    );
    const batches = fields.map((): Batch<unknown>[] => []);
    forEachBatch(table, VALUES_PER_BATCH, ({ columns }) =>
      columns.forEach((column, i) => batches[i].push(batchOf(column, fields[i].type))),
    );
    const metadata = new Map([[SPARK_SCHEMA_KEY, sparkSchemaOf(table)]]);
    const schema = { version: Version.V5, endianness: Endianness.Little, fields, metadata };
    const columns = fields.map(({ type }, i) => new Column(batches[i], type));
    return tableToIPC(new Table(schema, columns), { format: stream ? 'stream' : 'file' })!;
  });
}
