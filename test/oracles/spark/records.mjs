// Checks the recorded list of PySpark's classes, and its printed schemas, against real Spark. `--record` renews them.
import assert from 'node:assert/strict';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runWithSpark } from './python.mjs';

const folder = mkdtempSync(join(tmpdir(), 'cinderml-'));
try {
  for (const name of ['classes', 'schemas']) {
    const fixture = new URL(`../../fixtures/spark-${name}.json`, import.meta.url);
    const found = join(folder, `${name}.json`);
    runWithSpark(`${name}.py`, [found]);
    if (process.argv.includes('--record')) copyFileSync(found, fixture);
    assert.equal(readFileSync(found, 'utf8'), readFileSync(fixture, 'utf8'));
    console.log(`The record of Spark's ${name} is current`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
