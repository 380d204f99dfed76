import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fixtureFolder } from '../../support/cases.js';
import { CHECKOUT, installProject } from './harness/packed.mjs';

const COMPRESSED = ['pyarrow-gzip.parquet', 'pyarrow-zstd.parquet', 'pyarrow-zstd.feather'];

const read = (source, file) => readFileSync(new URL(file, fixtureFolder(source)));

/** The fixtures as a module, which is the one kind of file that every runtime can load. */
function dataModule() {
  const cases = ['spark', 'own'].flatMap((source) =>
    readdirSync(fixtureFolder(source))
      .filter((file) => file.endsWith('.json'))
      .map((file) => [file, read(source, file).toString()]),
  );
  const files = COMPRESSED.map((file) => [file, [...read('files', file)]]);
  return `export const CASES = ${JSON.stringify(cases)};\nexport const FILES = ${JSON.stringify(files)};\n`;
}

/** A project with the tarball installed, and the suite and its programs copied in. */
export async function projectWithSuite() {
  const project = await installProject();
  for (const folder of ['support', 'e2e/runtimes/suite', 'e2e/runtimes/programs'])
    cpSync(join(CHECKOUT, 'test', folder), join(project, folder), { recursive: true });
  writeFileSync(join(project, 'e2e/runtimes/suite/data.js'), dataModule());
  return project;
}
