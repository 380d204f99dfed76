// Runs a fixture through the public API, in any runtime.
import { assertSameAnswer } from './compare.js';
import { makersFor, plain, plainTable } from './plain-form.js';

const READERS = { csv: 'readCsv', libsvm: 'readLibsvm', json: 'readJsonLines', text: 'readText' };

function fitAndTransform({ frameOf, pipelineOf }, { stages, input, apply = input, expect }) {
  const model = pipelineOf(stages).fit(frameOf(input));
  const fitted = Object.keys(expect.fitted ?? {}).map((name) => [name, plain(model.stages.at(-1)[name])]);
  return { table: plainTable(model.transform(frameOf(apply))), fitted: Object.fromEntries(fitted) };
}

function callVerb({ frameOf }, { input, call: [verb, ...args], expect }) {
  const result = frameOf(input)[verb](...args);
  if ('value' in expect) return { value: result };
  if (Array.isArray(result)) return { tables: result.map(plainTable) };
  return { table: plainTable(verb === 'groupBy' ? result.count() : result) };
}

function answer(cinderml, fixture) {
  try {
    if (fixture.read)
      return { table: plainTable(cinderml[READERS[fixture.read]](fixture.text, fixture.options)) };
    return (fixture.call ? callVerb : fitAndTransform)(makersFor(cinderml), fixture);
  } catch (error) {
    if (error instanceof cinderml.CinderError) return { error: error.message };
    throw error;
  }
}

export function assertParity(cinderml, fixture) {
  const rules = fixture.read ? { tolerance: 0 } : fixture.compare;
  assertSameAnswer(answer(cinderml, fixture), fixture.expect, rules);
}
