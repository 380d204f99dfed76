import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { withEsbuild } from '../runtimes/harness/bundlers.mjs';
import { toolPath } from '../runtimes/harness/tools.mjs';
import { runExample } from './example.mjs';

const CONFIG = `using W = import "/workerd/workerd.capnp";
const config :W.Config = (
  services = [(name = "main", worker = (compatibilityDate = "2025-01-01", modules = [
    (name = "worker.js", esModule = embed "worker.js"),
    (name = "kernels.wasm", wasm = embed "kernels.wasm")]))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);
`;
const CUSTOMER = { plan: 'free', months: 3, spend: null, message: 'How do I cancel?' };

const read = (project, name) => readFileSync(join(project, 'examples/edge-function', name), 'utf8');

/** Bundles as wrangler does, with the WebAssembly as a module of its own. */
async function bundle(project) {
  const setAside = ({ path, resolveDir }) => {
    copyFileSync(join(resolveDir, path), join(project, 'kernels.wasm'));
    return { path: './kernels.wasm', external: true };
  };
  const plugins = [{ name: 'wasm', setup: (build) => build.onResolve({ filter: /\.wasm$/ }, setAside) }];
  const code = await withEsbuild(project, 'examples/edge-function/worker.js', {
    conditions: ['workerd'],
    plugins,
  });
  writeFileSync(join(project, 'worker.js'), code);
  writeFileSync(join(project, 'worker.capnp'), CONFIG);
}

/** Gives `work` a function that sends a request to the example, which runs in workerd. */
async function inWorkerd(project, work) {
  await bundle(project);
  const options = { cwd: project, stdio: ['ignore', 'inherit', 'inherit', 'pipe'] };
  const child = spawn(await toolPath('workerd'), ['serve', 'worker.capnp', '--control-fd', '3'], options);
  try {
    const { value: line } = await createInterface(child.stdio[3])[Symbol.asyncIterator]().next();
    assert.ok(line, 'workerd did not start.');
    const url = `http://127.0.0.1:${JSON.parse(line).port}/`;
    await work(async (body, method = 'POST') => {
      const response = await fetch(url, {
        method,
        body: typeof body === 'object' ? JSON.stringify(body) : body,
      });
      return { status: response.status, ...(await response.json()) };
    });
  } finally {
    child.kill('SIGKILL');
  }
}

export const edgeFunction = {
  async "the edge function gives Spark's scores in workerd"(project) {
    const { readCsv } = await import(pathToFileURL(join(project, 'node_modules/cinderml/dist/index.js')));
    const customers = readCsv(read(project, 'customers.csv')).drop('churned').toRows();
    const spark = JSON.parse(read(project, 'spark-scores.json'));
    assert.equal(customers.length, 100);
    await inWorkerd(project, async (ask) => {
      for (const [i, customer] of customers.entries()) {
        const { status, churns, probability } = await ask(customer);
        assert.deepEqual([status, churns], [200, spark.prediction[i] === 1]);
        assert.ok(Math.abs(probability - spark.probability[i]) < 1e-12, `customer ${i}: ${probability}`);
      }
    });
  },

  async 'the edge function refuses bad requests, and goes on'(project) {
    await inWorkerd(project, async (ask) => {
      for (const [body, reason] of [
        ['', /JSON/],
        ['{"plan": ', /JSON/],
        ['null', /object/],
        [[CUSTOMER], /object/],
        [{ ...CUSTOMER, spend: undefined }, /spend/],
        [{ ...CUSTOMER, months: 'three' }, /months/],
        [{ ...CUSTOMER, months: null }, /months/],
        [{ ...CUSTOMER, plan: { name: 'free' } }, /plan/],
        [{ ...CUSTOMER, message: 7 }, /message/],
      ]) {
        const { status, error } = await ask(body);
        assert.equal(status, 400, JSON.stringify(body));
        assert.match(error, reason);
      }
      assert.equal((await ask(undefined, 'GET')).status, 405);
      assert.equal((await ask(CUSTOMER)).churns, true);
    });
  },

  async "the edge function's model is the one that Spark saved"(project) {
    const committed = JSON.parse(read(project, 'model.json'));
    await runExample(project, 'edge-function/convert.mjs');
    assert.deepEqual(JSON.parse(read(project, 'model.json')), committed);
  },
};
