import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, pack } from '../runtimes/harness/packed.mjs';
import { run } from '../runtimes/harness/run.mjs';
import { toolPath } from '../runtimes/harness/tools.mjs';

export function manifestChecks(project) {
  const installed = join(project, 'node_modules/cinderml');
  const read = (file) => readFileSync(join(installed, file), 'utf8');
  return Object.entries({
    async publint() {
      const { stdout } = await run(await toolPath('publint'), ['run', await pack(), '--strict']);
      assert.match(stdout, /All good/);
    },

    async arethetypeswrong() {
      // The rule predates Node's `require` of ES modules, which the runtime tests cover.
      const rules = ['--no-definitely-typed', '--ignore-rules', 'cjs-resolves-to-esm'];
      await run(await toolPath('attw'), [await pack(), ...rules]);
    },

    'every entry has types and the edge conditions'() {
      for (const [path, targets] of Object.entries(JSON.parse(read('package.json')).exports)) {
        if (path === './package.json') continue;
        const name = path === '.' ? 'index' : path.slice(2);
        assert.deepEqual(Object.entries(targets), [
          ['types', `./dist/${name}.d.ts`],
          ['workerd', `./dist/workerd/${name}.js`],
          ['edge-light', `./dist/edge-light/${name}.js`],
          ['default', `./dist/${name}.js`],
        ]);
      }
    },

    'no file names the folder that it was built in'() {
      const files = readdirSync(installed, { recursive: true }).filter((file) => /\.[jt]s$/.test(file));
      assert.ok(files.length > 0);
      for (const file of files) assert.ok(!read(file).includes(join(CHECKOUT, 'bindings')), file);
    },
  });
}
