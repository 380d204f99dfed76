import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** A Python with the pinned PySpark: `SPARK_PYTHON` if it is set, or else one that is installed in `.cache`. */
function python() {
  if (process.env.SPARK_PYTHON) return process.env.SPARK_PYTHON;
  const folder = path('../../.cache/spark');
  const [executable, installed] = [`${folder}/bin/python`, `${folder}/requirements.txt`];
  const wanted = readFileSync(path('requirements.txt'), 'utf8');
  if (!existsSync(installed) || readFileSync(installed, 'utf8') !== wanted) {
    console.error('Installing PySpark…');
    execFileSync('python3', ['-m', 'venv', folder], { stdio: 'inherit' });
    execFileSync(executable, ['-m', 'pip', 'install', '--quiet', '-r', path('requirements.txt')], {
      stdio: 'inherit',
    });
    writeFileSync(installed, wanted);
  }
  return executable;
}

/** Runs a script of this folder with Spark on loopback, in UTC. Its log is shown only if it fails. */
export function runWithSpark(script, args) {
  const executable = python();
  const env = { ...process.env, TZ: 'UTC', SPARK_LOCAL_IP: '127.0.0.1', PYSPARK_PYTHON: executable };
  execFileSync(executable, ['-B', path(script), ...args], { env, stdio: 'pipe', maxBuffer: Infinity });
}
