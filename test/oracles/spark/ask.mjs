import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runWithSpark } from './python.mjs';

function tagged(_, value) {
  if (typeof value === 'bigint') return { $bigint: String(value) };
  if (Object.is(value, -0)) return { $number: '-0' };
  return typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value;
}

/** JSON in the fixtures' form, which `parseCases` reads. */
export const stringify = (value) => JSON.stringify(value, tagged);

/** Spark's answer to each case, from one JVM, with its numbers still tagged. */
export function askSpark(cases, script = 'answer.py') {
  const folder = mkdtempSync(join(tmpdir(), 'cinderml-'));
  try {
    writeFileSync(join(folder, 'cases.json'), stringify(cases));
    runWithSpark(script, [join(folder, 'cases.json'), join(folder, 'answers.json')]);
    return JSON.parse(readFileSync(join(folder, 'answers.json'), 'utf8'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
