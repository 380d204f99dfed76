// Saves a sample for each class that `fixtures/format-1` lacks, from its fixtures.
// It needs the build, and never replaces a file: those stand for models that users have saved.
import * as cinderml from 'cinderml';
import { existsSync, writeFileSync } from 'node:fs';
import { fixtureFolder } from './cases.js';
import { makersFor, plainTable } from './plain-form.js';
import { sampleModels, taggedJson } from './sample-models.js';

const { frameOf } = makersFor(cinderml);
const LONGEST_SAMPLE = 2500;

function sampleOf({ stage, table }) {
  const frame = frameOf(table);
  const expected = plainTable((stage.fit?.(frame) ?? stage).transform(frame));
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
    } catch (error) {
      if (error instanceof cinderml.CinderError) return [];
      throw error;
    }
  })
  .filter(({ saved, input, expected }) => taggedJson([saved, input, expected]).length < LONGEST_SAMPLE)
  .sort((a, b) => detail(b) - detail(a));

for (const sample of candidates) {
  const file = new URL(`${sample.saved.class}.json`, fixtureFolder('format-1'));
  if (!existsSync(file)) writeFileSync(file, `{\n${lines(sample).join(',\n')}\n}\n`);
}
