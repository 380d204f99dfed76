// workerd, the runtime of Cloudflare Workers.
import { mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withEsbuild } from './harness/bundlers.mjs';
import { run } from './harness/run.mjs';
import { toolPath } from './harness/tools.mjs';
import { judgeRefusal, judgeSuite } from './results.mjs';

const SUITE = `import * as entries from '../e2e/runtimes/programs/portable.js';
import { runSuite } from '../e2e/runtimes/suite/index.js';
const job = () => runSuite(entries);`;
const FIRST_ERROR = `import { firstError as job } from '../e2e/runtimes/programs/first-error.js';`;

const configFor = (modules) => `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (services = [
  (name = "main", worker = (compatibilityDate = "2025-01-01", modules = [${modules}])),
  (name = "internet", network = (allow = [])),
]);`;

/** Bundles as Wrangler does, with the WebAssembly beside the script, and runs `job` in a handler. */
export async function runInWorkerd(project, program, conditions) {
  const folder = mkdtempSync(join(project, 'worker-'));
  const handler = `export default { async test() { console.log('RESULT', JSON.stringify(await job())); } };`;
  writeFileSync(join(folder, 'source.js'), `${program}\n${handler}`);
  const outfile = join(folder, 'worker.js');
  await withEsbuild(folder, 'source.js', { conditions, loader: { '.wasm': 'copy' }, outfile, write: true });
  const suffix = conditions.includes('edge-light') ? '?module' : '';
  const modules = readdirSync(folder)
    .filter((file) => file.endsWith('.wasm'))
    .map((file) => `(name = "${file}${suffix}", wasm = embed "${file}")`);
  const script = '(name = "worker.js", esModule = embed "worker.js")';
  writeFileSync(join(folder, 'config.capnp'), configFor([script, ...modules]));
  const { stdout, stderr } = await run(await toolPath('workerd'), ['test', 'config.capnp'], { cwd: folder });
  return JSON.parse(/RESULT (.*)/.exec(stdout + stderr)[1]);
}

export const edgeChecks = (project) => [
  ['workerd', async () => judgeSuite(await runInWorkerd(project, SUITE, ['workerd', 'worker', 'browser']))],
  [
    'workerd, with the edge-light build',
    async () => judgeSuite(await runInWorkerd(project, SUITE, ['edge-light'])),
  ],
  [
    'workerd without its export condition says so',
    async () => judgeRefusal(await runInWorkerd(project, FIRST_ERROR, []), /export condition 'workerd'/),
  ],
];
