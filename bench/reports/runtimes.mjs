// The same workloads in other runtimes, each beside the plain loop there.
import { launchChromium } from '../../test/e2e/runtimes/harness/browsers.mjs';
import { ISOLATING, serve } from '../../test/e2e/runtimes/harness/serve.mjs';
import { toolPath } from '../../test/e2e/runtimes/harness/tools.mjs';
import { WORKLOADS } from '../workloads/index.mjs';
import { inBench, inChild, ratio, startTable, timeOf } from './common.mjs';

async function inPage(id) {
  const { measure, setUp } = await import('/bench/measure.mjs');
  const { contenders, data } = (await import('/bench/workloads/index.mjs')).WORKLOADS[id];
  return measure(setUp(contenders, data(1)));
}

async function inChromium(id, url) {
  const browser = await launchChromium(['--js-flags=--expose-gc']);
  try {
    const page = await browser.newPage();
    await page.goto(`${url}bench/page.html`);
    return await page.evaluate(inPage, id);
  } finally {
    await browser.close();
  }
}

export async function reportRuntimes(ids) {
  const server = await serve(inBench('..'), { headers: ISOLATING });
  const inServer =
    (tool, ...flags) =>
    async (id) =>
      inChild(['peers', id], [await toolPath(tool), ...flags]).times;
  const runtimes = {
    Chromium: (id) => inChromium(id, server.url),
    Deno: inServer('deno', 'run', '--allow-read', '--allow-env', '--v8-flags=--expose-gc'),
    Bun: inServer('bun', 'run', '--no-install'),
  };
  const printRow = startTable('Other runtimes', [
    'Workload',
    ...Object.keys(runtimes).map((name) => `${name}:`),
  ]);
  for (const id of ids) {
    const cells = [WORKLOADS[id].title];
    for (const run of Object.values(runtimes)) {
      const times = await run(id);
      const plain = times['plain JS'] ?? times['written by hand'];
      cells.push(
        timeOf(times.cinderml, WORKLOADS[id]) + (plain ? ` (${ratio(plain / times.cinderml)})` : ''),
      );
    }
    printRow(cells);
  }
  server.close();
}
