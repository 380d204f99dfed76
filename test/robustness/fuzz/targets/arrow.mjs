import { readArrow, writeArrow } from 'cinderml/io';
import { everyType } from '../../../support/every-type.js';
import { filesLike } from '../../../support/fuzzed-files.js';
import { assertSameTable, unrefused } from '../../../support/fuzzed-tables.js';

export { mutate } from '../../../support/fuzzed-files.js';
export const samples = () => [
  writeArrow(everyType()),
  writeArrow(everyType(), { stream: true }),
  ...filesLike(/\.(arrows?|feather)$/),
];

export async function run(bytes) {
  // The small file has a column of bytes that are not text.
  const table = readArrow(bytes, bytes.length < 1000 ? { columns: ['x'] } : {});
  if (table.columns.length > 0) await unrefused(() => assertSameTable(readArrow(writeArrow(table)), table));
}
