// A whole process that imports the library, loads a model and scores one row, beside one that does nothing.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { withEsbuild } from '../../test/e2e/runtimes/harness/bundlers.mjs';
import { measure } from '../measure.mjs';
import { makeModel, makeRows } from '../workloads/row.mjs';
import { inBench, ratio, startTable, timeOf } from './common.mjs';

const ROUNDS = 60;
const AIM = 1.5;

export async function reportColdStart() {
  const folder = inBench('../build/cold-start');
  const rows = makeRows();
  const model = makeModel(rows);
  mkdirSync(folder, { recursive: true });
  const write = (name, text) => (writeFileSync(`${folder}/${name}`, text), `${folder}/${name}`);
  const expected = model.transformRow(rows[0]).probability.values[1];
  const program = `import { fromJSON } from 'cinderml';
const model = fromJSON(${JSON.stringify(JSON.stringify(model))});
if (model.transformRow(${JSON.stringify(rows[0])}).probability.values[1] !== ${expected}) process.exit(1);`;
  const paths = {
    'An empty process': write('empty.mjs', ''),
    'Import, `fromJSON` and one row': write('serve.mjs', program),
    'The same, bundled and minified': write(
      'bundled.mjs',
      await withEsbuild(folder, 'serve.mjs', { minify: true }),
    ),
  };
  // Such variables as NODE_EXTRA_CA_CERTS slow every start, which would flatter the ratio.
  const start = (path) => ({ run: () => execFileSync(process.execPath, [path], { env: {} }) });
  const times = await measure(
    Object.fromEntries(Object.entries(paths).map(([name, path]) => [name, start(path)])),
    ROUNDS,
  );
  const printRow = startTable('Cold start', ['Program', 'Time:', 'Of an empty process:', 'Aim']);
  const [empty] = Object.values(times);
  for (const [name, time] of Object.entries(times)) {
    const aim = `${ratio(AIM)}${time > AIM * empty ? ', **missed**' : ''}`;
    printRow([name, timeOf(time), ...(time === empty ? ['', ''] : [ratio(time / empty), aim])]);
  }
}
