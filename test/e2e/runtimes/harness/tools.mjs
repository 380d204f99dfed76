// The packages of ../package.json, installed when first needed.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from './run.mjs';

const HOME = fileURLToPath(new URL('..', import.meta.url));
const manifest = (...folder) => JSON.parse(readFileSync(join(HOME, ...folder, 'package.json'), 'utf8'));
const isInstalled = ([name, version]) =>
  existsSync(join(HOME, 'node_modules', name, 'package.json')) &&
  manifest('node_modules', name).version === version.split('@').at(-1);

let installation;

function installTools() {
  return (installation ??= (async () => {
    if (Object.entries(manifest().devDependencies).every(isInstalled)) return;
    console.error('Installing the runtimes…');
    // Install scripts are what puts the binaries of Node, Deno and Bun in place.
    await run('npm', ['ci', '--include=dev', '--ignore-scripts=false'], { cwd: HOME });
  })());
}

/** Imports one of the packages, such as `vite`. */
export async function importTool(name) {
  await installTools();
  return import(name);
}

/** The path of one of their commands, such as `deno`. `node` is the newest Node, and `node20` the oldest supported. */
export async function toolPath(command) {
  await installTools();
  return join(HOME, 'node_modules', command.startsWith('node') ? `${command}/bin/node` : `.bin/${command}`);
}
