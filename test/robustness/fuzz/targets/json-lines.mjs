import { readJsonLines, readJsonLinesStream, writeJsonLines } from 'cinderml';
import {
  assertSameBatches,
  assertSameTable,
  batchBytesFor,
  unrefused,
  withOptions,
} from '../../../support/fuzzed-tables.js';

const TEXTS = [
  '{"a":1,"b":"x\\n\\u00e9","c":[1.5,null]}\n{"a":9007199254740993,"b":"","c":[]}\n{"a":null,"b":"NaN","c":[2]}\n',
  '[\n  {"a": 1, "user": {"age": 3, "home": {"city": "Oslo"}}},\n  {"a": 2.5, "user": null},\n  {"a": -0}\n]\n',
  '{"v":{"type":0,"size":4,"indices":[1,3],"values":[1,2]}}\n{"v":{"type":1,"values":[1,2,3,4]}}\n{"v":null}\n',
  '// note\n{\'__proto__\':{"constructor":true},"at":"2024-01-31T10:00:00Z",}\r\n{"at":"2024-02-01","l":[{"x":1},[2]]}\n',
  '{"v":[1,2],"a":NaN}\n{"v":null,"a":"-Infinity"}\n{"v":[3,4],"a":1e400}\n',
];
const OPTIONS = [
  {},
  { mode: 'DROPMALFORMED' },
  { inferTimestamp: true, multiLine: true },
  { schema: { a: 'double', v: 'vector', 'user.age': 'int', at: 'date', c: 'array<float>', user: 'string' } },
  { types: { a: 'string', 'user.home.city': 'string', z: 'boolean' } },
  { mode: 'DROPMALFORMED', types: { a: 'decimal(20,2)', c: 'array<int>', 'user.age': 'int' } },
];

const { samples, split } = withOptions(TEXTS, OPTIONS);
export { samples };
export const words = [
  ...'{}[],:"\'\\.-e ',
  'null',
  'true',
  '""',
  '[]',
  '{}',
  '"a":',
  '"a":1,',
  '"x":[',
  '"type":0,',
  '\\ud800',
  '{"a":{}}\n',
];

export async function run(input) {
  const [bytes, options] = split(input);
  const table = readJsonLines(bytes, options);
  await assertSameBatches(
    readJsonLinesStream(bytes, { ...options, batchBytes: batchBytesFor(bytes) }),
    table,
  );
  await unrefused(() =>
    assertSameTable(readJsonLines(writeJsonLines(table), { schema: table.dtypes }), table),
  );
}
