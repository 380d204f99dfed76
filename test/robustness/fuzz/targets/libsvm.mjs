import { readLibsvm, readText, writeLibsvm } from 'cinderml';
import { readTableStream } from 'cinderml/node';
import {
  assertSameBatches,
  assertSameTable,
  batchBytesFor,
  unrefused,
  withOptions,
} from '../../../support/fuzzed-tables.js';

const TEXTS = [
  '1 1:0.5 3:-2e3\n0 2:1\n-1\n',
  '# note\n+1\t1:1 10:2 # more\r\n\r\n2.5 4:NaN 5:0 7:-inf\r\n',
  '\ufeff3 2:0.12345678901234567 40:1e-320\r0 1:179769313486231570000',
];
const OPTIONS = [{}, { zeroBased: true }, { numFeatures: 64 }, { vectorType: 'dense' }];

const { samples, split } = withOptions(TEXTS, OPTIONS);
export { samples };
export const words = [':', ' ', '\t', '#', 'qid:', ' 50:1', 'e', '-', '.', '9', '\n1'];

export async function run(input) {
  const [bytes, options] = split(input);
  const batchesAs = (format, own) =>
    readTableStream([bytes], { ...own, format, batchBytes: batchBytesFor(bytes) });
  await assertSameBatches(batchesAs('text'), readText(bytes));
  const table = readLibsvm(bytes, options);
  await assertSameBatches(batchesAs('libsvm', options), table, false);
  if (table.count() === 0) return;
  await unrefused(() =>
    assertSameTable(readLibsvm(writeLibsvm(table), { vectorType: options.vectorType }), table),
  );
}
