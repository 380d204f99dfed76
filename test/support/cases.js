// The fixtures: an input, what is done to it, and the answer. `test/README.md` gives the format.
import { readdirSync, readFileSync } from 'node:fs';
import { parseCases } from './plain-form.js';

export { parseCases };

export const fixtureFolder = (source) => new URL(`../fixtures/${source}/`, import.meta.url);

/** Each group's name and cases. `source` is `spark` for Spark's answers, or `own` for what Spark lacks. */
export function groups(source) {
  return readdirSync(fixtureFolder(source))
    .filter((file) => file.endsWith('.json'))
    .map((file) => [
      file.slice(0, -'.json'.length),
      parseCases(readFileSync(new URL(file, fixtureFolder(source)), 'utf8')),
    ]);
}

export const allGroups = () => [...groups('spark'), ...groups('own')];

/** The fixtures that run stages and give a table. */
export const runnableFixtures = () =>
  allGroups().flatMap(([, cases]) => cases.filter((each) => each.stages && each.expect.table));
