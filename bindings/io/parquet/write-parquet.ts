import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { within } from '../../base/errors.js';
import { checkOptions, oneOf } from '../../base/validation.js';
import { ArrayColumn } from '../../columns/array-column.js';
import type { Column } from '../../columns/column.js';
import { BigintColumn, type NumberColumn } from '../../columns/number-column.js';
import type { Table } from '../../columns/table.js';
import { VectorColumn } from '../../columns/vector-column.js';
import { type DataFrame, tableOf } from '../../frame/data-frame.js';
import type { SqlType } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { DAY_MILLISECONDS } from '../../types/js-values.js';
import type { Vector } from '../../types/vector.js';
import { checkHasColumns, forEachBatch, microsOf } from '../columnar/binary-file.js';
import { elementsOf, storedType } from '../columnar/column-types.js';
import { SPARK_SCHEMA_KEY, sparkSchemaOf } from '../columnar/spark-schema.js';
import { unscalerFor, withStorableFields } from '../decimal-cells.js';
import { DENSE, SPARSE } from '../structs.js';

export interface WriteParquetOptions {
  /** `snappy` unless given. */
  compression?: 'snappy' | 'none';
}

const ROW_GROUP_VALUES = 2 ** 20;

/** A vector as Spark stores it. */
function vectorStruct({ size, indices, values }: Vector): object {
  return indices ? { type: SPARSE, size, indices, values } : { type: DENSE, values };
}

/** The values in the form that hyparquet-writer takes. */
function valuesOf(column: Column, decimal?: SqlType): unknown[] {
  const each = (valueAt: (row: number) => unknown): unknown[] =>
    Array.from({ length: column.length }, (_, row) => (column.isNull(row) ? null : valueAt(row)));
  if (decimal) {
    const unscale = unscalerFor(decimal);
    return each((row) => BigInt(unscale(column.valueAt(row))!));
  }
  if (column instanceof ArrayColumn) {
    const items = valuesOf(column.items);
    return each((row) => items.slice(column.offsets[row], column.offsets[row + 1]));
  }
  if (column instanceof VectorColumn) return each((row) => vectorStruct(column.valueAt(row)));
  if (column instanceof BigintColumn) return each((row) => column.values[row]);
  const { values } = column as NumberColumn;
  if (column.type === 'timestamp') return each((row) => microsOf(values[row]));
  return column.type === 'date'
    ? each((row) => Math.floor(values[row] / DAY_MILLISECONDS))
    : column.toArray();
}

/**
 * Encodes tables that have the same columns as one file, whose bytes can be written out as it grows.
 * A field with a logical type must be a decimal that holds every cell.
 */
export class ParquetEncoder {
  readonly fields: readonly Field[];
  private readonly writer = new ByteWriter();
  private readonly file: ParquetWriter;

  constructor(first: Table, options?: WriteParquetOptions) {
    this.fields = checkHasColumns(first).fields;
    const { compression } = checkOptions(options, { compression: oneOf('snappy', 'none') });
    this.file = new ParquetWriter({
      writer: this.writer,
      schema: [
        { name: 'root', num_children: first.fields.length },
        ...first.fields.flatMap(({ name, type, logicalType }) =>
          elementsOf(name, storedType(logicalType ?? type)),
        ),
      ],
      codec: compression === 'none' ? 'UNCOMPRESSED' : 'SNAPPY',
      kvMetadata: [{ key: SPARK_SCHEMA_KEY, value: sparkSchemaOf(first) }],
    });
  }

  /** Adds one row group, or several for a large table. */
  add(table: Table): void {
    forEachBatch(table, ROW_GROUP_VALUES, ({ fields, columns, rowCount }) => {
      const columnData = fields.map(({ name, type, logicalType }, i) => ({
        name,
        data: valuesOf(columns[i], logicalType),
        // The writer's dictionary encoding would merge -0 with 0.
        encoding: /double|float|vector/.test(type) ? ('PLAIN' as const) : undefined,
      }));
      this.file.write({ columnData, rowGroupSize: rowCount });
    });
  }

  /** The bytes that were encoded since the last call. */
  take(): Uint8Array {
    const bytes = new Uint8Array(this.writer.getBuffer());
    this.writer.index = 0;
    return bytes;
  }

  /** The rest of the file. */
  finish(): Uint8Array {
    this.file.finish();
    return this.take();
  }
}

/** The bytes of a Parquet file. Spark reads its vector columns as vectors, with their ML attributes. */
export function writeParquet(frame: DataFrame, options?: WriteParquetOptions): Uint8Array {
  return within({ source: 'writeParquet' }, () => {
    const table = withStorableFields(tableOf(frame));
    const encoder = new ParquetEncoder(table, options);
    encoder.add(table);
    return encoder.finish();
  });
}
