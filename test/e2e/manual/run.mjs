// Runs the manual's code samples on the packed library. Any arguments pick the checks whose names contain them.
// A block's label, as in ```js worker.js, is its file name. One without a label is a module for Node.
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { runInWorkerd } from '../runtimes/edge.mjs';
import { launchChromium } from '../runtimes/harness/browsers.mjs';
import { withVite } from '../runtimes/harness/bundlers.mjs';
import { runChecks } from '../runtimes/harness/checks.mjs';
import { CHECKOUT, installProject } from '../runtimes/harness/packed.mjs';
import { run } from '../runtimes/harness/run.mjs';
import { serve } from '../runtimes/harness/serve.mjs';
import { toolPath } from '../runtimes/harness/tools.mjs';

const PAGES = [
  'README.md',
  ...readdirSync(join(CHECKOUT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const TABLE = 'age,fare,Survived\n22,7.25,no\n38,71.28,yes\n,8.46,yes\n35,53.1,no\n';
/** The other shell lines are the project's own scripts, or need a cluster. */
const RUNNABLE = /^(cinderml (?!submit)|deno |bun |esbuild )/;

const project = await installProject();
const textOf = (page) => readFileSync(join(CHECKOUT, page), 'utf8');
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(\w+) ?(\S*)\n([^]*?)^```/gm)].map(([, language, label, code]) => ({
    language,
    label,
    code,
  }));

/** A new folder with the files that samples may take for granted, and those that the page gives by name. */
async function folderFor(page) {
  const cwd = mkdtempSync(join(project, 'sample-'));
  const named = blocksOf(page).filter(({ label }) => label);
  for (const name of ['train.csv', 'test.csv', 'data.csv']) writeFileSync(join(cwd, name), TABLE);
  for (const { label, code } of named) writeFileSync(join(cwd, label), code);
  if (named.some(({ code }) => code.includes('./model.json')))
    await shell('cinderml fit train.csv --out model.json --label Survived', cwd);
  return cwd;
}

async function shell(line, cwd) {
  const tools = dirname(await toolPath('deno'));
  const PATH = [join(project, 'node_modules/.bin'), dirname(process.execPath), tools, process.env.PATH].join(
    delimiter,
  );
  return run('sh', ['-ec', line], { cwd, env: { PATH, DENO_DIR: join(cwd, '.deno') } });
}

/** Opens a page, which must print something and throw nothing. */
async function inBrowser(path) {
  const [server, browser] = await Promise.all([serve(project), launchChromium()]);
  try {
    const page = await browser.newPage();
    const failed = new Promise((_, reject) => page.on('pageerror', reject));
    const printed = page.waitForEvent('console', {
      predicate: (line) => line.type() === 'log',
      timeout: 300_000,
    });
    await Promise.race([
      failed,
      Promise.all([printed, page.goto(server.url + path.slice(project.length + 1))]),
    ]);
  } finally {
    server.close();
    await browser.close();
  }
}

/** By a block's label, or else its language. */
const RUNNERS = {
  async js(cwd, { code, label }) {
    writeFileSync(join(cwd, label || 'sample.mjs'), code);
    await run(process.execPath, [label || 'sample.mjs'], { cwd });
  },
  async sh(cwd, { code }) {
    for (const line of code.split('\n')) if (RUNNABLE.test(line)) await shell(line, cwd);
  },
  json(cwd, { code }) {
    writeFileSync(join(cwd, 'sample.json'), code);
    return shell('cinderml inspect sample.json', cwd);
  },
  async html(cwd, { code }) {
    // The import map is tried with every entry by `test:runtimes`.
    if (code.includes('importmap')) return;
    writeFileSync(join(cwd, 'sample.html'), code);
    await inBrowser(join(cwd, 'sample.html'));
  },
  async 'page.js'(cwd) {
    writeFileSync(join(cwd, 'page.html'), '<script type="module" src="./page.js"></script>');
    await withVite(cwd, ['page.html']);
    await inBrowser(join(cwd, 'dist/page.html'));
  },
  'fit.js': (cwd) => RUNNERS['page.js'](cwd),
  async 'worker.js'(cwd) {
    const program = `import worker from ${JSON.stringify(join(cwd, 'worker.js'))};
const request = () => new Request('http://localhost/', { method: 'POST', body: '{"age": null, "fare": 8}' });
const job = async () => (await worker.fetch(request())).json();`;
    assert.equal((await runInWorkerd(project, program, ['workerd'])).filter(Number.isFinite).length, 2);
  },
};

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function checkLinks(page) {
  const prose = textOf(page).replace(/```[^]*?```|`.*?`/g, '');
  for (const [link, path, anchor] of prose.matchAll(/\]\((?!https?:)([^#)]*)#?([^)]*)\)/g)) {
    const target = path ? join(dirname(page), path) : page;
    assert.ok(
      existsSync(join(CHECKOUT, target)) && (!anchor || anchorsOf(target).includes(anchor)),
      `${link} leads nowhere.`,
    );
  }
}

await runChecks(
  PAGES.flatMap((page) => [
    [`${page}, links`, () => checkLinks(page)],
    ...blocksOf(page)
      .filter(
        ({ language, code }) =>
          language !== 'text' && (language !== 'sh' || code.split('\n').some((line) => RUNNABLE.test(line))),
      )
      .map((block, i) => [
        `${page}, sample ${i + 1}`,
        async () =>
          void (await (RUNNERS[block.label] ?? RUNNERS[block.language])(await folderFor(page), block)),
      ]),
  ]),
);
