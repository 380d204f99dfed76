// Node, Deno and Bun.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from './harness/run.mjs';
import { toolPath } from './harness/tools.mjs';
import { judgeRefusal, judgeSuite } from './results.mjs';

const RUNTIMES = [
  { name: 'Node 20', tool: 'node20', flags: [] },
  { name: 'the newest Node', tool: 'node', flags: [] },
  { name: 'Deno', tool: 'deno', flags: ['run', '--no-prompt', '--allow-read', '--allow-write'] },
  { name: 'Bun', tool: 'bun', flags: ['run', '--no-install'] },
];

// A zone with a half hour and a locale with a dotless i show whatever depends on the machine's.
const env = { TZ: 'America/St_Johns', LC_ALL: 'tr_TR.UTF-8' };

export function* serverChecks(project) {
  async function execute(tool, flags, program, ...args) {
    const cwd = await mkdtemp(join(project, 'run-'));
    const settings = { cwd, env: { ...env, DENO_DIR: join(cwd, 'cache') } };
    return run(await toolPath(tool), [...flags, join(project, program), ...args], settings);
  }

  writeFileSync(join(project, 'table.csv'), 'height\n1\n2\n6\n');
  for (const { name, tool, flags } of RUNTIMES) {
    for (const program of ['import.js', 'require.cjs']) {
      yield [
        `${name}, by ${program.split('.')[0]}`,
        async () => {
          const { stdout, stderr } = await execute(tool, flags, `e2e/runtimes/programs/${program}`);
          assert.equal(stderr, '');
          return judgeSuite(JSON.parse(stdout));
        },
      ];
    }
    yield [
      `${name}, the command`,
      async () => {
        const command = ['node_modules/cinderml/dist/cli.js', 'describe', join(project, 'table.csv')];
        assert.match((await execute(tool, flags, ...command)).stdout, /height/);
      },
    ];
  }

  const printError = `import { firstError } from './e2e/runtimes/programs/first-error.js';
console.log(JSON.stringify(firstError()));`;
  writeFileSync(join(project, 'print-error.js'), printError);
  const lacks = [['WebAssembly', '--jitless', /WebAssembly is not defined.*need a runtime with WebAssembly/]];
  // V8 has no WebAssembly SIMD on an x64 processor without SSE4.1.
  if (process.arch === 'x64')
    lacks.push(['SIMD', '--no-enable-sse4-1', /need a runtime with WebAssembly SIMD/]);
  for (const [feature, flag, remedy] of lacks) {
    yield [
      `Node 20 without ${feature} says so`,
      async () =>
        judgeRefusal(JSON.parse((await execute('node20', [flag], 'print-error.js')).stdout), remedy),
    ];
  }
}
