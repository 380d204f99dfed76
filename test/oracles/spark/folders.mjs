// Proves with real Spark that it loads every class of stage that the library writes. Each pipeline is sent
// fitted and unfitted, and must give our output; what Spark then fits and saves must give its output here.
// It needs the build. `--each N` takes N fixtures for each class, and `--match PATTERN` picks cases by name.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import * as cinderml from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/node';
import { assertSameTable } from '../../support/compare.js';
import { makersFor, parseCases, plainTable } from '../../support/plain-form.js';
import { classesIn, hasSparkForm, isWritable } from '../../support/spark-forms.js';
import { folderCases } from './folder-cases.mjs';
import { runWithSpark } from './python.mjs';

const { values: options } = parseArgs({
  options: { each: { type: 'string' }, match: { type: 'string' } },
  strict: false,
});
const { frameOf, stageOf } = makersFor(cinderml);
const sent = new Set();

function pipelineOf(stages) {
  const made = stages.map((each) =>
    each.class === 'Pipeline' ? pipelineOf(each.params.stages) : stageOf(each),
  );
  return new cinderml.Pipeline({ stages: made });
}

function tagged(_, value) {
  if (typeof value === 'bigint') return { $bigint: String(value) };
  if (Object.is(value, -0)) return { $number: '-0' };
  return typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value;
}

async function send(described, folder) {
  const pipeline = pipelineOf(described.stages);
  const model = pipeline.fit(frameOf(described.input));
  const isOursAlone = described.isOursAlone || !isWritable(pipeline);
  for (const [name, stage] of Object.entries({
    fitted: model,
    ...(!isOursAlone && { unfitted: pipeline }),
  })) {
    await writeSparkModel(stage, join(folder, name), { onWarning() {} });
    for (const each of classesIn(stage)) sent.add(each);
  }
  return { pipeline, model, isOursAlone };
}

async function verify(described, folder, { pipeline, model, isOursAlone }, answer) {
  assert.equal(answer.error, undefined, `Spark failed: ${answer.error}`);
  const frame = frameOf(described.apply ?? described.input);
  const ours = plainTable(model.transform(frame));
  // The same learnt values must give the same signs.
  const sameModel = { tolerance: described.compare?.tolerance };
  assertSameTable(answer.fitted, ours, sameModel);
  if (isOursAlone) return;
  // A seed gives Word2Vec other vectors in Spark.
  if (classesIn(pipeline).includes('Word2Vec')) assert.deepEqual(answer.unfitted.schema, ours.schema);
  else assertSameTable(answer.unfitted, ours, described.compare);
  const returned = await readSparkModel(join(folder, 'returned'));
  assertSameTable(plainTable(returned.transform(frame)), answer.unfitted, sameModel);
}

/** Predictors, which have a `predictionCol`, are not trained here and have a script of their own. */
function unsent() {
  const classes = Object.values(cinderml).filter((each) => each.kind && !each.kind.params.predictionCol);
  return classes.map(({ kind }) => kind.name).filter((name) => !sent.has(name) && hasSparkForm(name));
}

const root = mkdtempSync(join(tmpdir(), 'cinderml-'));
try {
  const cases = folderCases(Number(options.each ?? 1)).filter(({ name }) =>
    new RegExp(options.match ?? '').test(name),
  );
  const folderOf = (index) => join(root, String(index));
  const made = [];
  for (const [index, described] of cases.entries()) made.push(await send(described, folderOf(index)));
  if (!options.match) assert.deepEqual(unsent(), [], 'Every class needs a case');
  writeFileSync(join(root, 'cases.json'), JSON.stringify(cases, tagged));
  runWithSpark('folders.py', [root]);

  const answers = parseCases(readFileSync(join(root, 'answers.json'), 'utf8'));
  let failed = 0;
  for (const [index, described] of cases.entries()) {
    await verify(described, folderOf(index), made[index], answers[index]).catch((error) => {
      failed++;
      console.log(`FAIL ${described.name}: ${error.message}`);
    });
  }
  console.log(`Spark was sent ${sent.size} classes`);
  console.log(`folders: ${cases.length - failed} passed, ${failed} failed`);
  if (failed > 0) process.exitCode = 1;
} finally {
  rmSync(root, { recursive: true });
}
