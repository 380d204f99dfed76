import type { RowGroup, SchemaTree } from 'hyparquet';
import { checkOptions } from '../../base/validation.js';
import type { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import { binaryInput, READ_RULES, type ReadBinaryOptions, wantedPositions } from '../columnar/binary-file.js';
import { Budget, STORED_BYTES } from '../columnar/budget.js';
import { asDecodeError } from '../columnar/decode-error.js';
import { columnsOf, type FileColumn, memberKey } from '../columnar/nested-type.js';
import { attributesIn, SPARK_SCHEMA_KEY } from '../columnar/spark-schema.js';
import { FieldValues } from './field-values.js';
import { type ByteRanges, rangesOf, readFooter } from './footer.js';
import { nestedTypeOf } from './types.js';

interface ParquetFile {
  /** Those that have rows. */
  readonly groups: readonly RowGroup[];
  /** The wanted columns of some row groups, or those of them that pass a test. */
  read(groups: readonly RowGroup[], test?: (field: SchemaTree) => boolean): Promise<Table>;
}

/** Reads only the footer. */
export async function openParquet(file: ByteRanges, options: unknown): Promise<ParquetFile> {
  const { columns: wanted, decompressors } = checkOptions(options, READ_RULES);
  const metadata = await readFooter(file);
  const values = new FieldValues(file, metadata, decompressors, memberKey);
  const names = values.fields.map(({ element }) => element.name);
  const positions = wantedPositions(names, wanted);
  const withAttributes = attributesIn(
    metadata.key_value_metadata?.find(({ key }) => key === SPARK_SCHEMA_KEY)?.value,
  );

  return {
    groups: metadata.row_groups.filter((group) => group.num_rows > 0),
    async read(groups, test = () => true) {
      const rowCount = groups.reduce((rows, group) => rows + Number(group.num_rows), 0);
      const chunks = groups.flatMap(({ columns }) => columns.map((column) => column.meta_data!));
      const budget = new Budget(
        chunks.reduce((bytes, chunk) => bytes + Number(chunk.total_compressed_size), 0),
      );
      const chosen = positions.filter((position) => test(values.fields[position]));
      // A table with no columns has rows too.
      budget.checkTemporary(rowCount * Math.max(1, chosen.length) * STORED_BYTES);
      const columns: FileColumn[][] = [];
      for (const position of chosen) {
        try {
          const type = nestedTypeOf(values.fields[position]);
          columns.push(columnsOf(names[position], type, await values.read(position, groups, budget)));
        } catch (error) {
          throw asDecodeError('Parquet', error, { column: names[position] });
        }
      }
      return withAttributes(columns.flat(), rowCount);
    },
  };
}

/** Reads a Parquet file. Spark's vectors come back as vectors, with their ML attributes. */
export async function readParquet(
  input: Uint8Array | ArrayBuffer,
  options?: ReadBinaryOptions,
): Promise<DataFrame> {
  try {
    const { read, groups } = await openParquet(rangesOf(binaryInput(input)), options);
    return new DataFrame(await read(groups));
  } catch (error) {
    throw asDecodeError('Parquet', error, { source: 'readParquet' });
  }
}
