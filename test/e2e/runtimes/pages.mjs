// Writes a page for each way of using the library in a browser. Each posts its result to its server.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withVite } from './harness/bundlers.mjs';
import { CHECKOUT } from './harness/packed.mjs';
import { judgeRefusal, judgeSuite } from './results.mjs';

const policy = (sources) =>
  `<meta http-equiv="Content-Security-Policy" content="default-src 'self'; script-src ${sources}">`;
const manual = readFileSync(join(CHECKOUT, 'docs/runtimes.md'), 'utf8');
const [IMPORT_MAP] = /<script type="importmap">[^]*?<\/script>/.exec(manual);

const suiteOf = (entries) => `import * as entries from './e2e/runtimes/programs/${entries}.js';
import { runSuite } from './e2e/runtimes/suite/index.js';
const job = () => runSuite(entries);`;

export const PAGES = [
  { name: 'a plain module script', program: suiteOf('by-path') },
  { name: "the manual's import map", program: suiteOf('portable'), head: IMPORT_MAP },
  { name: 'a plain Worker', program: suiteOf('by-path'), inWorker: true },
  { name: 'a Vite build', program: suiteOf('portable'), byVite: true },
  { name: 'a Worker in a Vite build', program: suiteOf('portable'), byVite: true, inWorker: true },
  {
    name: 'threads in a cross-origin isolated page',
    program: `import * as entries from './e2e/runtimes/programs/by-path.js';
import { ENTRY_CHECKS } from './e2e/runtimes/suite/entries.js';
const [check] = Object.values(ENTRY_CHECKS.workers);
const job = () => check(entries).then(() => ({ crossOriginIsolated }));`,
    isIsolated: true,
    judge: (result) => assert.deepEqual(result, { crossOriginIsolated: true }),
  },
  {
    name: "a CSP with only 'wasm-unsafe-eval'",
    program: suiteOf('portable'),
    byVite: true,
    head: policy("'self' 'wasm-unsafe-eval'"),
  },
  {
    name: 'a CSP without it says so',
    program: `import { firstError as job } from './e2e/runtimes/programs/first-error.js';`,
    byVite: true,
    head: policy("'self'"),
    judge: (result) => judgeRefusal(result, /Content-Security-Policy, 'wasm-unsafe-eval'/),
  },
].map((page, id) => ({
  id,
  judge: judgeSuite,
  isIsolated: false,
  path: `${page.byVite ? 'dist/' : ''}page-${id}.html`,
  ...page,
}));

export const pagesWhere = (isIsolated) => PAGES.filter((page) => page.isIsolated === isIsolated);

/** The job is imported dynamically, so that a failure to load it is reported too. */
function scriptOf({ id, inWorker }) {
  const result = inWorker
    ? `new Promise((resolve, reject) => {
  const worker = new Worker(new URL('./job-${id}.js', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = ({ message }) => reject(message ?? 'The Worker did not load.');
})`
    : `import('./job-${id}.js').then(({ job }) => job())`;
  return `${result}
  .catch((error) => ({ crash: String(error) }))
  .then((result) => fetch('/', { method: 'POST', body: JSON.stringify({ id: ${id}, result }) }));`;
}

export async function writePages(project) {
  const write = (file, text) => writeFileSync(join(project, file), text);
  for (const page of PAGES) {
    const { id, head = '', program, inWorker } = page;
    write(
      `job-${id}.js`,
      `${program}\n${inWorker ? 'job().then((result) => postMessage(result));' : 'export { job };'}`,
    );
    write(`page-${id}.js`, scriptOf(page));
    write(`page-${id}.html`, `<!doctype html>${head}<script type="module" src="./page-${id}.js"></script>`);
  }
  const input = PAGES.filter(({ byVite }) => byVite).map(({ id }) => `page-${id}.html`);
  await withVite(project, input);
  for (const isIsolated of [false, true]) {
    const frames = pagesWhere(isIsolated).map(({ path }) => `<iframe src="${path}"></iframe>`);
    write(`isolated-${isIsolated}.html`, `<!doctype html>${frames.join('')}`);
  }
}
