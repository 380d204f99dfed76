// The Python peers, in one child process that gets the data as files and times its own calls.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { pythonWith } from '../../test/support/python.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

function environment(python) {
  const oneThread = ['OMP_NUM_THREADS', 'OPENBLAS_NUM_THREADS', 'MKL_NUM_THREADS', 'POLARS_MAX_THREADS'];
  const env = { ...process.env, SPARK_LOCAL_IP: '127.0.0.1', PYSPARK_PYTHON: python };
  for (const name of oneThread) env[name] = '1';
  // Where these are set, they hold OpenBLAS to an older kernel.
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  return env;
}

function saveData(data, folder) {
  for (const [name, value] of Object.entries(data)) {
    if (ArrayBuffer.isView(value)) writeFileSync(join(folder, `${name}.${value.constructor.name}`), value);
    else writeFileSync(join(folder, `${name}.json`), JSON.stringify(value));
  }
}

/** Gives `{ contenders, close }` for a workload's kind. */
export async function startPythonPeers(kind, data) {
  const python = pythonWith('bench', path('requirements.txt'));
  const folder = mkdtempSync(join(tmpdir(), 'cinderml-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  saveData(data, folder);
  const child = spawn(python, ['-B', path('serve.py'), kind, folder], { env: environment(python) });
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const replies = createInterface(child.stdout)[Symbol.asyncIterator]();
  const ask = async (request) => {
    if (request) child.stdin.write(`${JSON.stringify(request)}\n`);
    const { value, done } = await replies.next();
    if (done) throw new Error(`The Python peers failed:\n${log}`);
    return JSON.parse(value);
  };
  const contenders = Object.entries(await ask()).map(([name, traits]) => [
    name,
    {
      ...traits,
      timesItself: true,
      run: () => ask(['run', name]),
      answer: async () => new Float64Array(new Uint8Array(readFileSync(await ask(['answer', name]))).buffer),
    },
  ]);
  return {
    contenders: Object.fromEntries(contenders),
    close: () => (child.stdin.end(), once(child, 'exit')),
  };
}
