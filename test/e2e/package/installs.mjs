import assert from 'node:assert/strict';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CHECKOUT, installProject, temporaryFolder } from '../runtimes/harness/packed.mjs';
import { run } from '../runtimes/harness/run.mjs';

const MAIN_JOB = `import { Imputer, Pipeline, StandardScaler, VectorAssembler } from 'cinderml';
import { readTable } from 'cinderml/node';

const stages = [
  new Imputer({ inputCol: 'age', outputCol: 'filled' }),
  new VectorAssembler({ inputCols: ['filled'], outputCol: 'raw' }),
  new StandardScaler({ inputCol: 'raw', outputCol: 'scaled', withMean: true }),
];
const frame = await readTable('people.csv');
const scaled = new Pipeline({ stages }).fit(frame).transform(frame).column('scaled');
console.log(String(scaled.toMatrix().values));`;

async function assertWorks(project) {
  const options = { cwd: project };
  writeFileSync(join(project, 'people.csv'), 'age,city\n10,Oslo\n,Rome\n30,Oslo\n');
  writeFileSync(join(project, 'main.js'), MAIN_JOB);
  assert.equal((await run(process.execPath, ['main.js'], options)).stdout, '-1,0,1\n');

  const command = join(project, 'node_modules/.bin/cinderml');
  await run(command, ['fit', 'people.csv', '--out', 'model.json'], options);
  const { stdout } = await run(command, ['transform', 'model.json', 'people.csv'], options);
  assert.match(stdout, /features/);
}

/** A repository of the files that git would track, so that uncommitted changes are tried too. */
async function repositoryOfCheckout() {
  const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const files = (await run('git', listing, { cwd: CHECKOUT })).stdout.split('\0').filter(Boolean);
  const folder = temporaryFolder();
  for (const file of files)
    if (existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(folder, file));
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgSign=false'];
  for (const args of [['init'], ['add', '--all'], ['commit', '--quiet', '--message=The checkout']])
    await run('git', [...settings.flatMap((each) => ['-c', each]), ...args], { cwd: folder });
  return folder;
}

export const installChecks = (project) => [
  ['the main job, installed from npm pack', () => assertWorks(project)],
  [
    'the main job, installed from git',
    async () => assertWorks(await installProject([`git+${pathToFileURL(await repositoryOfCheckout())}`])),
  ],
];
