// The library as a user gets it: packed, and installed in a project outside the checkout.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from './run.mjs';

export const CHECKOUT = fileURLToPath(new URL('../../../..', import.meta.url));

let scratch;
let tarball;

/** A new empty folder, which is removed when this process ends. */
export function temporaryFolder() {
  if (!scratch) {
    scratch = realpathSync(mkdtempSync(join(tmpdir(), 'cinderml-')));
    process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  }
  return mkdtempSync(join(scratch, 'project-'));
}

/** The path of the tarball. It is packed once, unless `CINDERML_TARBALL` names one. */
export function pack() {
  return (tarball ??= (async () => {
    if (process.env.CINDERML_TARBALL) return realpathSync(process.env.CINDERML_TARBALL);
    const folder = temporaryFolder();
    await run(process.execPath, ['scripts/ready.mjs'], { cwd: CHECKOUT });
    const { stdout } = await run('npm', ['pack', '--pack-destination', folder], { cwd: CHECKOUT });
    return join(folder, stdout.trim().split('\n').at(-1));
  })());
}

/** The folder of a new ES module project with `packages` installed: by default, the tarball alone. */
export async function installProject(packages) {
  const project = temporaryFolder();
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }\n');
  await run('npm', ['install', '--prefer-offline', ...(packages ?? [await pack()])], { cwd: project });
  return project;
}
