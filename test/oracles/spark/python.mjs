import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { pythonWith } from '../../support/python.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** A Python with the pinned PySpark: `SPARK_PYTHON` if it is set, or else one that is installed in `.cache`. */
export const sparkPython = () => process.env.SPARK_PYTHON ?? pythonWith('spark', path('requirements.txt'));

/** Keeps Spark on loopback and in UTC. */
export const sparkEnvironment = (python = sparkPython()) => ({
  ...process.env,
  TZ: 'UTC',
  SPARK_LOCAL_IP: '127.0.0.1',
  PYSPARK_PYTHON: python,
});

/** Runs a script of this folder with Spark. Its log is shown only if it fails. */
export function runWithSpark(script, args) {
  const options = { env: sparkEnvironment(), stdio: 'pipe', maxBuffer: Infinity };
  execFileSync(sparkPython(), ['-B', path(script), ...args], options);
}
