import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { CHECKOUT, temporaryFolder } from '../runtimes/harness/packed.mjs';
import { serve } from '../runtimes/harness/serve.mjs';

/** Unlike `fetch`, this sends the path as it is. */
async function statusOf(port, path) {
  const [response] = await once(get({ host: '127.0.0.1', port, path }), 'response');
  return response.resume().statusCode;
}

export const hosting = {
  async 'the command moves off a busy port, and serves only the page'({ port }) {
    const child = spawn(process.execPath, ['playground/run.mjs', '--port', port], { cwd: CHECKOUT });
    try {
      const { value: line } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
      const [, given] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(line);
      assert.notEqual(Number(given), port);
      for (const path of ['/', '/page.js?1']) assert.equal(await statusOf(given, path), 200, path);
      for (const path of ['/../package.json', '/%2e%2e/package.json', '/run.mjs', '//', '/%'])
        assert.equal(await statusOf(given, path), 404, path);
    } finally {
      child.kill();
    }
  },

  async 'on a host that sends no policy, neither page nor Worker may send anything'({ browser, files }) {
    const folder = temporaryFolder();
    for (const [name, content] of files) writeFileSync(join(folder, name), content);
    const posts = [];
    const host = await serve(folder, { onPost: (body) => posts.push(body) });
    const page = await browser.newPage();
    try {
      await page.goto(host.url);
      await page.click('#sample-penguins');
      await page.waitForSelector('#result-charts svg', { timeout: 240_000 });
      const post = (url) =>
        fetch(url, { method: 'POST', body: 'rows' }).then(
          () => 'sent',
          () => 'refused',
        );
      for (const scope of [page, page.workers()[0]])
        assert.equal(await scope.evaluate(post, host.url), 'refused');
      assert.deepEqual(posts, []);
      assert.equal(await post(host.url), 'sent');
    } finally {
      await page.close();
      host.close();
    }
  },
};
