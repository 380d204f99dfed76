// Checks the recorded list of PySpark's classes against real Spark. `--record` renews it.
import assert from 'node:assert/strict';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runWithSpark } from './python.mjs';

const fixture = new URL('../../fixtures/spark-classes.json', import.meta.url);
const folder = mkdtempSync(join(tmpdir(), 'cinderml-'));
try {
  const listed = join(folder, 'classes.json');
  runWithSpark('classes.py', [listed]);
  if (process.argv.includes('--record')) copyFileSync(listed, fixture);
  assert.equal(readFileSync(listed, 'utf8'), readFileSync(fixture, 'utf8'));
  console.log("The list of Spark's classes is current");
} finally {
  rmSync(folder, { recursive: true });
}
