import type { RowGroup } from 'hyparquet';
import { checkOptions } from '../../base/validation.js';
import { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import type { DataType } from '../../types/data-type.js';
import { binaryInput, READ_RULES, type ReadBinaryOptions, wantedPositions } from '../columnar/binary-file.js';
import { Budget, STORED_BYTES } from '../columnar/budget.js';
import { asDecodeError } from '../columnar/decode-error.js';
import { columnsOf, memberKey } from '../columnar/nested-type.js';
import { attributesIn, SPARK_SCHEMA_KEY } from '../columnar/spark-schema.js';
import type { NamedColumn } from '../structs.js';
import { FieldValues } from './field-values.js';
import { type ByteRanges, rangesOf, readFooter } from './footer.js';
import { mayOverflow, nestedTypeOf } from './types.js';

interface ParquetFile {
  /** Those that have rows. */
  readonly groups: readonly RowGroup[];
  /** The wanted columns of some row groups. */
  read(groups: readonly RowGroup[]): Promise<Table>;
  /** The types of the wanted columns that are text because a value overflows 64 bits. It reads all that could. */
  overflowing(): Promise<Map<string, DataType>>;
}

function budgetFor(groups: readonly RowGroup[]): Budget {
  const chunks = groups.flatMap(({ columns }) => columns);
  return new Budget(
    chunks.reduce((bytes, chunk) => bytes + Number(chunk.meta_data!.total_compressed_size), 0),
  );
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
  const filled = metadata.row_groups.filter((group) => group.num_rows > 0);

  async function readField(
    position: number,
    groups: readonly RowGroup[],
    budget: Budget,
  ): Promise<NamedColumn[]> {
    try {
      const nestedType = nestedTypeOf(values.fields[position]);
      return columnsOf(names[position], nestedType, await values.read(position, groups, budget));
    } catch (error) {
      throw asDecodeError('Parquet', error, { column: names[position] });
    }
  }

  return {
    groups: filled,
    async overflowing() {
      const types = new Map<string, DataType>();
      const unsure = positions.filter((position) => mayOverflow(values.fields[position]));
      for (const group of unsure.length > 0 ? filled : []) {
        const budget = budgetFor([group]);
        for (const position of unsure) {
          for (const [name, { type }] of await readField(position, [group], budget))
            if (type.includes('string')) types.set(name, type);
        }
      }
      return types;
    },
    async read(groups) {
      const rowCount = groups.reduce((rows, group) => rows + Number(group.num_rows), 0);
      const budget = budgetFor(groups);
      // A table with no columns has rows too.
      budget.checkTemporary(rowCount * Math.max(1, positions.length) * STORED_BYTES);
      const columns: NamedColumn[][] = [];
      for (const position of positions) columns.push(await readField(position, groups, budget));
      return withAttributes(Table.of(columns.flat(), rowCount));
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
