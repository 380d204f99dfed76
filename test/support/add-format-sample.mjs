// Saves a sample for each class that `fixtures/format-1` lacks, from its fixtures.
// It needs the build, and never replaces a file: those stand for models that users have saved.
import * as cinderml from 'cinderml';
import { existsSync, writeFileSync } from 'node:fs';
import { fixtureFolder } from './cases.js';
import { assertSameTable } from './compare.js';
import { makersFor, plainRows, plainTable, taggedJson } from './plain-form.js';
import { lastStages, sampleModels } from './sample-models.js';

const { frameOf, rowsOf } = makersFor(cinderml);
const SHORT_SAMPLE = 2500;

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

const lengthOf = ({ saved, input, expected }) => taggedJson([saved, input, expected]).length;
const excess = (sample) => Math.max(0, lengthOf(sample) - SHORT_SAMPLE);
const fileOf = (name) => new URL(`${name}.json`, fixtureFolder('format-1'));

const missing = Object.keys(cinderml).filter((name) => cinderml[name].kind && !existsSync(fileOf(name)));
const lacksSample = (name) =>
  [name, cinderml[name].kind.model?.kind.name].some((each) => missing.includes(each));
const uses = missing.length > 0 ? [...lastStages(lacksSample), ...sampleModels(Infinity)] : [];

for (const name of missing) {
  const [best] = uses
    .filter(({ stage, table }) => stage.kind.name === name && table.rows.length > 1)
    .flatMap((each) => {
      try {
        return [sampleOf(each)];
      } catch {
        // The table is one that it refuses, or has types that a row does not show.
        return [];
      }
    })
    .sort((a, b) => excess(a) - excess(b) || detail(b) - detail(a));
  if (!best)
    throw new Error(`${name} needs a fixture of two or more rows that gives the same by table and by row.`);
  writeFileSync(fileOf(name), `{\n${lines(best).join(',\n')}\n}\n`, { flag: 'wx' });
  console.log(`Added test/fixtures/format-1/${name}.json`);
}
