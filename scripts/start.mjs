// `npm start [-- FILE] [flags of cinderml fit]`: fits a proposed pipeline on the user's table, or on a sample.
import { spawnSync } from 'node:child_process';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const CREDIT =
  'Palmer penguins, by Kristen Gorman and Palmer Station LTER (CC0), from the vega-datasets package';

// npm runs scripts in the package's folder, and keeps the user's own in INIT_CWD.
const cwd = process.env.INIT_CWD ?? process.cwd();
const inProject = (path) => relative(cwd, fileURLToPath(new URL(`../${path}`, import.meta.url)));

const args = process.argv.slice(2);
if (args.length === 0) {
  console.error(`${CREDIT}\n`);
  args.push(inProject('node_modules/vega-datasets/data/penguins.json'), '--label', 'Species');
}
if (!args.some((arg) => /^(-o|--out(=|$))/.test(arg)))
  args.unshift('--out', inProject('build/model.json'), '--overwrite');

const command = [inProject('dist/cli.js'), 'fit', ...args];
const { status } = spawnSync(process.execPath, command, { cwd, stdio: 'inherit' });
if (status === 0) console.error(`\nTo describe a table or apply the model, see: node ${command[0]} --help`);
process.exitCode = status ?? 1;
