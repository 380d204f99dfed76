// Holds the public API to `api.txt`. `npm run renew` records additions. Anything else takes RENEW_API=1.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../runtimes/harness/run.mjs';
import { declaredApi } from './declared-api.mjs';

const SNAPSHOT = new URL('api.txt', import.meta.url);
const OTHER_CHANGES =
  'If a change takes away nothing that a release offered, run: RENEW_API=1 npm run test:package -- API';

/** Each command's usage and flags, without the prose of its help. */
async function commandLines(cli) {
  const help = async (...command) => (await run(process.execPath, [cli, ...command, '--help'])).stdout;
  const flagsIn = (text) =>
    [...text.matchAll(/^ +((?:-\w, )?--[\w-]+(?: \S+)?) {2}/gm)].map(([, flag]) => `  ${flag}`);
  const overview = await help();
  const lines = ['# The command line', 'cinderml', ...flagsIn(overview)];
  for (const [, command] of overview.matchAll(/^ {2}([a-z]+)\b/gm)) {
    const text = await help(command);
    lines.push(/^Usage: (.*)/.exec(text)[1], ...flagsIn(text));
  }
  return lines;
}

/** Each line after the entry and the declaration that it stands under, as a member's text alone is not unique. */
function qualified(lines) {
  let [entry, owner] = ['', ''];
  return lines.map((line) => {
    if (line.startsWith('# ')) entry = line.slice(2);
    if (!line.startsWith(' ')) owner = line;
    return `${entry}: ${line === owner ? line : `${owner}:${line.slice(1)}`}`;
  });
}

function installedIn(project) {
  const installed = join(project, 'node_modules/cinderml');
  const { exports, bin } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  const entries = Object.entries(exports)
    .filter(([, { types }]) => types)
    .map(([path, { types }]) => [path.replace('.', 'cinderml'), join(installed, types)]);
  const describe = async () => [
    ...declaredApi(entries),
    ...(await commandLines(join(installed, bin.cinderml))),
    '',
  ];
  return { entries, describe };
}

/** Renews the snapshot, unless that would change or remove one of its lines. */
export async function recordAdditions(project) {
  const lines = await installedIn(project).describe();
  const kept = new Set(qualified(lines));
  const lost = qualified(readFileSync(SNAPSHOT, 'utf8').split('\n')).filter((line) => !kept.has(line));
  if (lost.length > 0)
    throw new Error(
      `The API no longer has these lines of api.txt:\n  ${lost.join('\n  ')}\n${OTHER_CHANGES}`,
    );
  writeFileSync(SNAPSHOT, lines.join('\n'));
}

export function apiChecks(project) {
  const { entries, describe } = installedIn(project);
  return Object.entries({
    async 'the public API is as in api.txt'() {
      const lines = await describe();
      if (process.env.RENEW_API) writeFileSync(SNAPSHOT, lines.join('\n'));
      try {
        assert.deepEqual(lines, readFileSync(SNAPSHOT, 'utf8').split('\n'));
      } catch (error) {
        error.message += `\nTo record additions, run: npm run renew\n${OTHER_CHANGES}`;
        throw error;
      }
    },

    'no member in the API is untyped'() {
      assert.deepEqual(readFileSync(SNAPSHOT, 'utf8').match(/.*(:|->) any$/gm), null);
    },

    async 'each entry exports just the values that its API declares'() {
      const sections = readFileSync(SNAPSHOT, 'utf8').split(/^# /m);
      for (const [entry] of entries) {
        const section = sections.find((text) => text.startsWith(`${entry}\n`));
        const declared = new Set(section.match(/(?<=^(class|function|const) )\w+/gm));
        const program = `console.log(Object.keys(await import('${entry}')).join())`;
        const { stdout } = await run(process.execPath, ['--input-type=module', '-e', program], {
          cwd: project,
        });
        assert.deepEqual(stdout.trim().split(','), [...declared].sort());
      }
    },
  });
}
