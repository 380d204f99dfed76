// Installs and builds whatever is missing or older than its sources, so that every npm script works
// in a fresh clone. `ready.mjs kernels` stops after the WebAssembly; `--force` rebuilds regardless.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const asked = (word) => process.argv.includes(word);

function run(label, command, args, options) {
  console.error(`${label}…`);
  // Progress goes to stderr, so that a script's own output can be piped.
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

function lastChange(path) {
  const entry = statSync(path);
  const inside = entry.isDirectory() ? readdirSync(path).filter((name) => name !== '__tests__') : [];
  return Math.max(entry.mtimeMs, ...inside.map((name) => lastChange(join(path, name))));
}

const isStale = (target, sources) =>
  asked('--force') ||
  !existsSync(target) ||
  sources.some((source) => lastChange(source) > lastChange(target));

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const packages = Object.keys({ ...dependencies, ...devDependencies });
if (!packages.every((name) => existsSync(join('node_modules', name, 'package.json')))) {
  run('Installing', 'npm', ['ci', '--include=dev', '--ignore-scripts'], {
    shell: process.platform === 'win32',
  });
}

if (isStale('build/kernels.wasm', ['assembly', 'asconfig.json'])) {
  const compiler = 'node_modules/assemblyscript/bin/asc.js';
  // The module whose age is checked comes last.
  for (const [entry, target] of Object.entries({ shared: 'shared', index: 'release' }))
    run(`Compiling assembly/${entry}.ts`, process.execPath, [
      compiler,
      `assembly/${entry}.ts`,
      '--target',
      target,
    ]);
}

const bundleSources = ['bindings', 'build/kernels.wasm', 'rollup.config.mjs', 'scripts', 'package.json'];
if (!asked('kernels') && isStale('dist/kernels.wasm', bundleSources)) {
  rmSync('dist', { recursive: true, force: true });
  // Optimising Binaryen's WebAssembly would take V8 longer than the build spends in it.
  const bundler = ['--liftoff-only', 'node_modules/rollup/dist/bin/rollup'];
  run('Bundling', process.execPath, [...bundler, '--config', '--silent']);
  // Written last, so that an interrupted build counts as stale.
  writeFileSync('dist/kernels.wasm', readFileSync('build/kernels.wasm'));
}
