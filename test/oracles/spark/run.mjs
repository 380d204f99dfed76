// `npm run test:spark`: every check against real Spark, as many at a time as there are cores.
// With arguments (`Group…`, `--record`), only `fixtures.mjs` runs.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { sparkPython } from './python.mjs';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
/** Each is a JVM of up to 2 GB. */
const lanes = Math.min(availableParallelism(), 4);

async function passes([script, ...args]) {
  const started = Date.now();
  const child = spawn(process.execPath, [path(script), ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  const seconds = Math.round((Date.now() - started) / 1000);
  console.log(`${status === 0 ? 'ok' : 'FAIL'} ${[script, ...args].join(' ')} (${seconds} s)\n${output}`);
  return status === 0;
}

async function runAll() {
  execFileSync(process.execPath, [path('../../../scripts/ready.mjs')], { stdio: 'inherit' });
  // Installed here, so that the lanes do not race to do it.
  sparkPython();
  const waiting = [
    ...Array.from({ length: lanes }, (_, share) => ['fixtures.mjs', '--share', `${share}/${lanes}`]),
    ['random.mjs'],
    ['expressions.mjs'],
    ['expressions.mjs', '--ansi', '--count', '150'],
    ['folders.mjs'],
    ['predictors.mjs'],
    ['hand-off.mjs'],
    ['files.mjs'],
    ['records.mjs'],
  ];
  const results = [];
  const lane = async () => {
    while (waiting.length > 0) results.push(await passes(waiting.shift()));
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  const failed = results.filter((passed) => !passed).length;
  console.log(`scripts: ${results.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

if (process.argv.length > 2) await import('./fixtures.mjs');
else await runAll();
