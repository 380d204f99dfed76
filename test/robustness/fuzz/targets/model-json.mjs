// An input is a line with a table, and then a saved stage to apply to it. Only the stage is altered.
import { fromJSON } from 'cinderml';
import { exercise } from '../../../support/exercise-model.js';
import { mutateValues } from '../../../support/mutate-values.js';
import { parseCases, taggedJson } from '../../../support/plain-form.js';
import { sampleModels } from '../../../support/sample-models.js';
import { bytesOf, mutateBytes } from '../mutate.mjs';

export const words = [
  '{"$number":"NaN"}',
  '{"$bigint":"1"}',
  '"class":"PCA",',
  '"__proto__":{},',
  '[',
  ']',
  ',',
];

export const samples = () =>
  sampleModels(12).map(({ stage, table }) => ({
    table: taggedJson(table),
    saved: parseCases(JSON.stringify(stage)),
  }));

function filled(value, random) {
  const length = random.pick([0, 1, value?.length ?? 2, 300, 300, 5000, 2 ** 20 + 1, 2 ** 28, 2 ** 31 - 1]);
  const indices = random.pick([[], [0], [length - 1], [length]]);
  return { $filled: { length, fill: random.pick([0, 1, -1, NaN]), indices, values: indices.map(() => 2) } };
}

export function mutate({ table, saved: { format, version, ...saved } }, random, others) {
  const other = random.pick(others).saved;
  const special = (value) => (value?.class ? other : filled(value, random));
  const isRaw = random.below(20) === 0;
  const altered = isRaw ? saved : mutateValues(saved, random, other, special);
  const text = taggedJson({ format, version, ...altered });
  return Buffer.concat([
    bytesOf(`${table}\n`),
    isRaw ? mutateBytes(text, random, [text], words) : bytesOf(text),
  ]);
}

export function run(bytes) {
  const text = new TextDecoder().decode(bytes);
  const end = text.indexOf('\n');
  return exercise(fromJSON(text.slice(end + 1)), parseCases(text.slice(0, end)));
}
