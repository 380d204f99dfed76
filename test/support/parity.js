// Runs a fixture through the public API, in any runtime.
import { assertRefuses, assertSameAnswer, isRefusal } from './compare.js';
import { makersFor, plain, plainTable } from './plain-form.js';

const READERS = { csv: 'readCsv', libsvm: 'readLibsvm', json: 'readJsonLines', text: 'readText' };

function fitAndTransform(pipeline, input, apply, expect) {
  const model = pipeline.fit(input);
  const fitted = Object.keys(expect.fitted ?? {}).map((name) => [name, plain(model.stages.at(-1)[name])]);
  return { table: plainTable(model.transform(apply)), fitted: Object.fromEntries(fitted) };
}

function callVerb(input, [verb, ...args], expect) {
  const result = input[verb](...args);
  if ('value' in expect) return { value: result };
  if (Array.isArray(result)) return { tables: result.map(plainTable) };
  return { table: plainTable(verb === 'groupBy' ? result.count() : result) };
}

/** A function that gives the answer. The tables are made first, so a fault in one cannot pass for the refusal. */
function prepare(cinderml, fixture) {
  const { read, text, options, call, stages, expect } = fixture;
  if (read) return () => ({ table: plainTable(cinderml[READERS[read]](text, options)) });
  const { frameOf, pipelineOf } = makersFor(cinderml);
  const input = frameOf(fixture.input);
  if (call) return () => callVerb(input, call, expect);
  const apply = frameOf(fixture.apply ?? fixture.input);
  return () => fitAndTransform(pipelineOf(stages), input, apply, expect);
}

export function assertParity(cinderml, fixture) {
  const answer = prepare(cinderml, fixture);
  if (isRefusal(fixture.expect)) assertRefuses(answer, fixture.expect);
  else assertSameAnswer(answer(), fixture.expect, fixture.read ? { tolerance: 0 } : fixture.compare);
}
