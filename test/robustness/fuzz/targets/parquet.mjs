import { readParquet, readParquetStream, writeParquet } from 'cinderml/io';
import { everyType } from '../../../support/every-type.js';
import { filesLike } from '../../../support/fuzzed-files.js';
import { assertSameBatches, assertSameTable, unrefused } from '../../../support/fuzzed-tables.js';

export { mutate } from '../../../support/fuzzed-files.js';
export const samples = () => [
  writeParquet(everyType(), { compression: 'none' }),
  ...filesLike(/^(?!.*brotli).*\.parquet$/),
];

export async function run(bytes) {
  // The small files have a column of bytes that are not text.
  const options = bytes.length < 1000 ? { columns: ['x'] } : {};
  const table = await readParquet(bytes, options);
  await assertSameBatches(readParquetStream(bytes, options), table);
  if (table.columns.length > 0)
    await unrefused(async () => assertSameTable(await readParquet(writeParquet(table)), table));
}
