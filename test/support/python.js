import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The Python of `.cache/NAME`, into which the packages of a requirements file are installed on first use. */
export function pythonWith(name, requirements) {
  const folder = fileURLToPath(new URL(`../../.cache/${name}`, import.meta.url));
  const [executable, installed] = [`${folder}/bin/python`, `${folder}/requirements.txt`];
  const wanted = readFileSync(requirements, 'utf8');
  if (!existsSync(installed) || readFileSync(installed, 'utf8') !== wanted) {
    console.error(`Installing ${wanted.trim().split('\n').join(', ')}…`);
    const run = (command, ...args) => execFileSync(command, args, { stdio: ['ignore', 2, 2] });
    run('python3', '-m', 'venv', folder);
    run(executable, '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', requirements);
    writeFileSync(installed, wanted);
  }
  return executable;
}
