// Folders whose stages are plain loops in Spark give its bits, so that a later stage finds the categories that Spark did.
import { readSparkModel } from 'cinderml/spark';
import { unzipSync } from 'fflate';
import { test } from 'vitest';
import { parseCases } from '../support/cases.js';
import { assertSameTable, BITS } from '../support/compare.js';
import { frameOf, plainRows, plainTable, rowsOf } from '../support/library.js';
import { filesOf, textOf, zipOf } from '../support/spark-folders.js';

const cases = parseCases(textOf(unzipSync(zipOf('exact'))['cases.json']));

test.each(cases)('$name', async ({ model: folder, input, apply = input, expect: { table } }) => {
  const model = await readSparkModel(filesOf('exact', folder), { onWarning() {} });
  assertSameTable(plainTable(model.transform(frameOf(apply))), table, BITS);
  const rows = rowsOf(apply).map((row) => model.transformRow(row));
  assertSameTable(plainRows(rows, table.schema), table, BITS);
});
