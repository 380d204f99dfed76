// Asks real Spark for the answer to each fixture, and checks the recorded one against it.
// `fixtures.mjs [Group…]` checks, and `--share 0/2` takes every second case. `--record` only fills in missing answers.
// Spark gives no error code, so a fixture's `code` is not checked here, and `--record` keeps it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { fixtureFolder, parseCases } from '../../support/cases.js';
import { assertSameAnswer } from '../../support/compare.js';
import { askSpark, stringify } from './ask.mjs';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { record: { type: 'boolean' }, share: { type: 'string', default: '0/1' } },
});
const files =
  positionals.length > 0 ? positionals.map((group) => `${group}.json`) : readdirSync(fixtureFolder('spark'));

const isAnswered = ({ expect = {} }) => ['table', 'tables', 'value', 'error'].some((part) => part in expect);

function report({ error, code }) {
  if (error === undefined)
    return code ? `Spark does not fail, but the case has the code ${code}` : 'recorded';
  return code
    ? error
    : `${error}\n  Add "code" beside "error", with the code in docs/errors.md for this cause.`;
}

const groups = files.map((file) => {
  const url = new URL(file, fixtureFolder('spark'));
  return { file, url, cases: JSON.parse(readFileSync(url, 'utf8')) };
});
const [share, shares] = flags.share.split('/').map(Number);
const asked = groups
  .flatMap(({ file, cases }) => cases.map((fixture) => ({ file, fixture })))
  .filter(({ fixture }, i) => i % shares === share && !(flags.record && isAnswered(fixture)));
const answers = askSpark(asked.map(({ fixture }) => fixture));

if (flags.record) {
  asked.forEach(({ file, fixture }, i) => {
    fixture.expect = { ...answers[i], code: fixture.expect?.code };
    console.log(`${file} / ${fixture.name}: ${report(fixture.expect)}`);
  });
  for (const { url, cases } of groups) writeFileSync(url, `[\n${cases.map(stringify).join(',\n')}\n]\n`);
} else {
  let failed = 0;
  asked.forEach(({ file, fixture }, i) => {
    try {
      assertSameAnswer(...parseCases(stringify([answers[i], fixture.expect])), fixture.compare);
    } catch (error) {
      failed++;
      console.log(`FAIL ${file} / ${fixture.name}: ${error.message}`);
    }
  });
  console.log(`${asked.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 || asked.length === 0 ? 1 : 0;
}
