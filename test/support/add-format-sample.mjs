// Saves a sample for each class that `fixtures/format-1` lacks, from its fixtures.
// It needs the build, and never replaces a file: those stand for models that users have saved.
import * as cinderml from 'cinderml';
import { existsSync, writeFileSync } from 'node:fs';
import { fixtureFolder } from './cases.js';
import { assertSameTable } from './compare.js';
import { makersFor, plainRows, plainTable, taggedJson } from './plain-form.js';
import { sampleModels } from './sample-models.js';

const { frameOf, rowsOf } = makersFor(cinderml);
const LONGEST_SAMPLE = 2500;

function sampleOf({ stage, table }) {
  const model = stage.fit?.(frameOf(table)) ?? stage;
  const expected = plainTable(model.transform(frameOf(table)));
  assertSameTable(
    plainRows(
      rowsOf(table).flatMap((row) => model.transformRow(row) ?? []),
      expected.schema,
    ),
    expected,
  );
  const defaults = Object.entries(stage.kind.params).map(([name, { fallback }]) => [name, fallback?.('uid')]);
  return { saved: stage.toJSON(), defaults: Object.fromEntries(defaults), input: table, expected };
}

const lines = (sample) => Object.entries(sample).map(([key, value]) => `"${key}":${taggedJson(value)}`);
const detail = ({ saved }) => Object.keys(saved.params).length + (saved.params.stages?.length ?? 0);

const candidates = sampleModels(Infinity)
  .filter(({ table }) => table.rows.length > 1)
  .flatMap((each) => {
    try {
      return [sampleOf(each)];
    } catch {
      // The table is one that it refuses, or has types that a row does not show.
      return [];
    }
  })
  .filter(({ saved, input, expected }) => taggedJson([saved, input, expected]).length < LONGEST_SAMPLE)
  .sort((a, b) => detail(b) - detail(a));

for (const sample of candidates) {
  const file = new URL(`${sample.saved.class}.json`, fixtureFolder('format-1'));
  if (!existsSync(file)) writeFileSync(file, `{\n${lines(sample).join(',\n')}\n}\n`);
}
