// Every fixture gives its recorded answer, through the public API.
import * as cinderml from 'cinderml';
import { describe, test } from 'vitest';
import { allGroups } from './support/cases.js';
import { assertSameAnswer } from './support/compare.js';
import { frameOf, pipelineOf, plain, plainTable } from './support/library.js';

const READERS = { csv: 'readCsv', libsvm: 'readLibsvm', json: 'readJsonLines', text: 'readText' };

function fitAndTransform({ stages, input, apply = input, expect }) {
  const model = pipelineOf(stages).fit(frameOf(input));
  const fitted = Object.keys(expect.fitted ?? {}).map((name) => [name, plain(model.stages.at(-1)[name])]);
  return { table: plainTable(model.transform(frameOf(apply))), fitted: Object.fromEntries(fitted) };
}

function callVerb({ input, call: [verb, ...args], expect }) {
  const result = frameOf(input)[verb](...args);
  if ('value' in expect) return { value: result };
  if (Array.isArray(result)) return { tables: result.map(plainTable) };
  return { table: plainTable(verb === 'groupBy' ? result.count() : result) };
}

function answer(fixture) {
  try {
    if (fixture.read)
      return { table: plainTable(cinderml[READERS[fixture.read]](fixture.text, fixture.options)) };
    return fixture.call ? callVerb(fixture) : fitAndTransform(fixture);
  } catch (error) {
    if (error instanceof cinderml.CinderError) return { error: error.message };
    throw error;
  }
}

describe.each(allGroups())('%s', (_, fixtures) => {
  for (const fixture of fixtures) {
    const rules = fixture.read ? { tolerance: 0 } : fixture.compare;
    test(fixture.name, () => assertSameAnswer(answer(fixture), fixture.expect, rules));
  }
});
