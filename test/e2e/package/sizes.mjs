// What the library adds to a user's bundle: minified and gzipped, with the WebAssembly.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { withEsbuild, withVite } from '../runtimes/harness/bundlers.mjs';
import { run } from '../runtimes/harness/run.mjs';

const SCALE = `
const frame = DataFrame.fromRows([{ v: [1, 10] }, { v: [2, 20] }, { v: [3, 30] }], { v: 'vector' });
const model = new StandardScaler({ inputCol: 'v', outputCol: 'scaled', withMean: true }).fit(frame);
console.log(String(model.transform(frame).column('scaled').get(2).toArray()));`;

/** Sizes are in kB. Raise a ceiling only for a feature that is worth it, and update docs/runtimes.md. */
const PROGRAMS = [
  {
    name: 'CinderError alone',
    aim: 4,
    ceiling: 4,
    source: `import { CinderError } from 'cinderml'; console.log(new CinderError('ABORTED', '1,1').message);`,
  },
  {
    name: 'one scaler',
    aim: 35,
    ceiling: 47.0,
    source: `import { DataFrame, StandardScaler } from 'cinderml';${SCALE}`,
  },
  {
    name: 'all of cinderml',
    aim: 100,
    ceiling: 175.3,
    source: `import * as all from 'cinderml'; const { DataFrame, StandardScaler } = (globalThis.all = all);${SCALE}`,
  },
];

const BUNDLERS = {
  esbuild: (project, entry) => withEsbuild(project, entry, { minify: true }),
  Vite: async (project, entry) => (await withVite(project, [entry], { write: false }))[0].code,
};

export function* sizeChecks(project) {
  for (const { name, aim, ceiling, source } of PROGRAMS) {
    for (const [bundler, bundle] of Object.entries(BUNDLERS)) {
      yield [
        `size of ${name}, by ${bundler}`,
        async () => {
          writeFileSync(join(project, 'program.js'), source);
          const code = await bundle(project, 'program.js');
          writeFileSync(join(project, 'bundle.js'), code);
          // A bundle that lost something it needs would be small too.
          assert.equal((await run(process.execPath, ['bundle.js'], { cwd: project })).stdout, '1,1\n');
          const size = gzipSync(code, { level: 9 }).length / 1000;
          const figures = `${size.toFixed(1)} kB (aim ${aim}${size > aim ? ', missed' : ''}; ceiling ${ceiling})`;
          assert.ok(size <= ceiling, figures);
          return figures;
        },
      ];
    }
  }
}
