// What must hold of any stage that loads, however it was altered.
import * as cinderml from 'cinderml';
import { readSparkModel, writeSparkModel } from 'cinderml/spark';
import assert from 'node:assert/strict';
import { makersFor } from './plain-form.js';

const { CinderError, DataFrame, ElementwiseProduct, fromJSON, Vectors } = cinderml;
const { frameOf, rowsOf } = makersFor(cinderml);

const NOISE_SLOTS = 2 ** 13;
/** An altered estimator may rightly be set to train for days. */
const MOST_PROGRESS_REPORTS = 50;

/** Leaves WASM memory full of one number. */
function noiseMaker(value) {
  const values = new Float64Array(NOISE_SLOTS).fill(value);
  const frame = DataFrame.fromColumns({ x: { size: NOISE_SLOTS, values } });
  const stage = new ElementwiseProduct({ inputCol: 'x', scalingVec: values });
  return () => stage.transform(frame);
}
let noiseMakers;

/** The result of `work`, or the code of its CinderError. */
function outcome(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof CinderError) return error.code;
    throw error;
  }
}

/** An index past the end of an array shows as `undefined`, or as a vector that breaks its own rules. */
function checkCell(cell) {
  assert.notEqual(cell, undefined, 'A cell is undefined.');
  if (Array.isArray(cell)) cell.forEach(checkCell);
  if (!cell?.toArray) return;
  const { size, indices, values } = cell;
  const rebuilt = outcome(() => (indices ? Vectors.sparse(size, indices, values) : Vectors.dense(values)));
  assert.equal(rebuilt.size, size, 'A vector is malformed.');
}

function answersOf(model, table) {
  const rows = rowsOf(table).slice(0, 3);
  const vectors = rows.flatMap((row) => Object.values(row).filter((cell) => cell?.toArray));
  const methods = ['transformVector', 'predict', 'predictLeaf'].filter((name) => model[name]);
  const byTable = outcome(() => model.transform(frameOf(table)).limit(4).toRows());
  const byRow = rows.map((row) => outcome(() => model.transformRow(row)));
  const byVector = methods.flatMap((name) => vectors.map((vector) => outcome(() => model[name](vector))));
  for (const row of [byTable, byRow].flat()) Object.values(row ?? {}).forEach(checkCell);
  byVector.forEach(checkCell);
  return { byTable, byRow, byVector };
}

function readEveryGetter(stage) {
  for (let level = stage; level !== Object.prototype; level = Object.getPrototypeOf(level))
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(level)))
      if (get) outcome(() => stage[name]);
}

function fitted(stage, table) {
  if (!stage.fit) return stage;
  const signal = { aborted: false };
  let reports = 0;
  const onProgress = () => (signal.aborted = ++reports > MOST_PROGRESS_REPORTS);
  return stage.fit(frameOf(table), { signal, onProgress });
}

async function checkWritten(stage) {
  const ignoreOurs = (error) => (error instanceof CinderError ? undefined : Promise.reject(error));
  const files = await writeSparkModel(stage).catch(ignoreOurs);
  if (!files) return;
  for (const path of files.keys()) assert.match(path, /^(\w+\/)+part-[\w.]+$/);
  await readSparkModel(files).catch(ignoreOurs);
}

/** Applies the stage in every way. No answer may depend on an earlier call, or change when it is saved and loaded. */
export async function exercise(stage, table) {
  noiseMakers ??= [noiseMaker(Math.PI), noiseMaker(-1 / 3e100)];
  const model = fitted(stage, table);
  const copy = outcome(() => fromJSON(JSON.stringify(model)));
  assert.ok(copy.uid !== undefined || copy === 'TOO_LARGE', `It does not load once it is saved: ${copy}.`);
  readEveryGetter(model);
  const [first, second] = [model, copy.uid === undefined ? model : copy].map((each, i) => {
    noiseMakers[i]();
    return answersOf(each, table);
  });
  assert.deepEqual(second, first, 'The answers depend on an earlier call, or on saving.');
  await checkWritten(stage);
}
