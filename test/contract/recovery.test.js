// Whatever happens in one call, the next is right, and what an earlier one gave stays as it was.
import * as cinderml from 'cinderml';
import { describe, expect, test } from 'vitest';
import { Model } from '../../bindings/ml/stage/model.js';
import { Stage } from '../../bindings/ml/stage/stage.js';
import { withKernels } from '../../bindings/wasm/workspace.js';
import { batchesOf, collect } from '../support/batches.js';
import { expectError } from '../support/library.js';
import { contentsOf, fitted, sampleOf, SAMPLES } from '../support/stage-samples.js';

const { DataFrame, Normalizer, Pipeline, PipelineModel, VectorAssembler } = cinderml;
const ARRAY_KINDS = [
  'Float64Array',
  'Float32Array',
  'Int32Array',
  'Uint32Array',
  'Uint16Array',
  'Uint8Array',
];

/** Writes over the linear memory that no call in progress has reserved. */
function spoilFreeMemory() {
  withKernels(({ memory }, { top }) => new Uint8Array(memory.buffer).subarray(top, top + 2 ** 22).fill(0xf7));
}

/** A large instance is dropped, so the next call starts with a small memory. */
const dropInstance = () => withKernels((_, space) => void space.reserve(Uint8Array, 65 * 2 ** 20));

/** What a callback may do: use the kernels, fail in them, and make the memory grow, which detaches every view. */
function meddle() {
  const normalizer = new Normalizer({ inputCol: 'x', outputCol: 'y' });
  const frame = DataFrame.fromColumns({ x: { size: 2, values: [3, 4] } });
  expect(normalizer.transform(frame).column('y').get(0).values).toEqual([0.6, 0.8]);
  const assembler = new VectorAssembler({ inputCols: ['x'] });
  expectError(() => assembler.transform(DataFrame.fromColumns({ x: [1, NaN] })), 'INVALID_VALUE');
  withKernels(({ memory }) => memory.grow(1));
  spoilFreeMemory();
}

/** Each of these makes the allocation fail before which `isDue` is true, and gives a function that undoes that. */
const SHORTAGES = {
  'an array cannot be had'(isDue, failure) {
    const kinds = ARRAY_KINDS.map((name) => [name, globalThis[name]]);
    for (const [name, Kind] of kinds) {
      globalThis[name] = new Proxy(Kind, {
        construct(_, args) {
          if (typeof args[0] === 'number' && isDue()) throw failure;
          return new Kind(...args);
        },
      });
    }
    return () => Object.assign(globalThis, Object.fromEntries(kinds));
  },
  'linear memory cannot grow'(isDue, failure) {
    dropInstance();
    const { prototype } = WebAssembly.Memory;
    const { grow } = prototype;
    prototype.grow = function (pages) {
      if (isDue()) throw failure;
      return grow.call(this, pages);
    };
    return () => (prototype.grow = grow);
  },
};

/** Runs `work` with the allocation after so many failing, and tells whether there was such a one. */
function failsAfter(allocations, shortage, work) {
  const failure = new RangeError('Out of memory');
  let left = allocations;
  const undo = shortage(() => left-- === 0, failure);
  try {
    work();
  } catch (error) {
    if (error !== failure && error.cause !== failure) throw error;
  } finally {
    undo();
  }
  return left < 0;
}

function buffersIn(value, seen = new Set()) {
  if (ArrayBuffer.isView(value)) return [value.buffer];
  if (typeof value !== 'object' || value === null || seen.has(value)) return [];
  seen.add(value);
  return Object.values(value).flatMap((part) => buffersIn(part, seen));
}

test('every stage has a sample, from its first fixture or from support/stage-samples.js', () => {
  const stages = Object.keys(cinderml).filter((name) => {
    const { prototype } = cinderml[name];
    return prototype instanceof Stage && !(prototype instanceof Model) && !name.startsWith('Pipeline');
  });
  expect(new Set(SAMPLES.map(([name]) => name))).toEqual(new Set(stages));
});

describe.each(SAMPLES)('%s', (...sample) => {
  const { stage, frame } = sampleOf(sample, 40);
  const model = fitted(stage, frame);
  const expected = contentsOf(model.transform(frame));
  const answerOf = (each) => contentsOf(each.transform(frame));

  test('gives nothing that lies in linear memory, and reads nothing that was left there', () => {
    spoilFreeMemory();
    const again = fitted(stage, frame);
    spoilFreeMemory();
    const result = again.transform(frame);
    const { buffer } = withKernels(({ memory }) => memory);
    expect(buffersIn([again, result]).filter((each) => each === buffer)).toEqual([]);
    spoilFreeMemory();
    expect(contentsOf(result)).toBe(expected);
    expect(answerOf(again)).toBe(expected);
  });

  test('keeps its output apart from the arrays that batches share', () => {
    const long = sampleOf(sample, 1500, { seed: 2 }).frame;
    const after = new VectorAssembler({ inputCols: ['target'], outputCol: 'unused' });
    const last = new Normalizer({ inputCol: 'unused', outputCol: 'last' });
    const pipeline = new PipelineModel({ stages: [model, after, last] });
    const select = [...model.transform(frame).columns.filter((name) => name === 'y'), 'last'];
    const result = pipeline.transform(long, { select });
    pipeline.transform(long.orderBy('target'), { select });
    expect(contentsOf(result)).toBe(contentsOf(pipeline.transform(long).select(select)));
  });

  test.each(Object.entries(SHORTAGES))('is right after %s', (_, shortage) => {
    // Every one of the first allocations fails in turn, and then fewer and fewer.
    const next = (allocations) => allocations + 1 + (allocations >> 3);
    for (let at = 0; stage.fit && failsAfter(at, shortage, () => stage.fit(frame)); at = next(at))
      expect(answerOf(stage.fit(frame))).toBe(expected);
    for (let at = 0, failed = true; failed; at = next(at)) {
      const fresh = model.copy();
      failed = failsAfter(at, shortage, () => fresh.transform(frame));
      expect(answerOf(fresh)).toBe(expected);
    }
  });

  test('is right after a bad row', () => {
    const rows = frame.toRows();
    const byRow = JSON.stringify(model.copy().transformRow(rows[1]));
    model.transformRow(rows[0]);
    const failure = new Error('No such cell');
    const broken = Object.defineProperty({ ...rows[0] }, 'x', {
      get() {
        throw failure;
      },
    });
    expect(() => model.transformRow(broken)).toThrow(failure);
    expect(() => model.transformRow({ ...rows[0], x: Symbol('bad') })).toThrow(cinderml.CinderError);
    expect(JSON.stringify(model.transformRow(rows[1]))).toBe(byRow);
    expect(answerOf(model)).toBe(expected);
  });

  test('takes a row whose getters use the same model', () => {
    const [row, other] = frame.toRows();
    const cellOf = (name) => ({
      enumerable: true,
      get: () => (model.transformRow(other), meddle(), row[name]),
    });
    const lazy = Object.defineProperties(
      {},
      Object.fromEntries(frame.columns.map((name) => [name, cellOf(name)])),
    );
    const byRow = model.transformRow(row);
    expect(model.transformRow(lazy)).toEqual(byRow);
  });

  test('takes a stream whose source uses the library', async () => {
    const batches = batchesOf(frame, 15);
    function* source() {
      for (const batch of batches) {
        meddle();
        model.transform(batch);
        yield batch;
      }
    }
    const pipeline = new Pipeline({ stages: [stage] });
    const [calm, disturbed] = [await pipeline.fitStream(() => batches), await pipeline.fitStream(source)];
    expect(answerOf(disturbed)).toBe(answerOf(calm));
    const parts = await collect(model.transformStream(source));
    expect(contentsOf(parts.reduce((all, part) => all.union(part)))).toBe(expected);
  });

  if (!stage.fit) return;

  test('fits while onProgress uses the library, and this very stage', () => {
    const onProgress = () => (meddle(), stage.fit(frame.limit(20)));
    expect(answerOf(stage.fit(frame, { onProgress }))).toBe(expected);
  });

  test('is right after an abort, or an error in onProgress, at each report', () => {
    let reports = 0;
    stage.fit(frame, { onProgress: () => reports++ });
    for (let at = 0; at < reports; at += 1 + (at >> 2)) {
      const controller = new AbortController();
      const failure = new Error('Stop');
      const stopAt = (left, stop) => () => left-- === 0 && stop();
      const onProgress = stopAt(at, () => controller.abort());
      expectError(() => stage.fit(frame, { onProgress, signal: controller.signal }), 'ABORTED');
      const fail = stopAt(at, () => {
        throw failure;
      });
      expect(() => stage.fit(frame, { onProgress: fail })).toThrow(failure);
      expect(answerOf(stage.fit(frame))).toBe(expected);
    }
  });
});

test('the shortages are real, and reach the caller as TOO_LARGE', () => {
  const frame = DataFrame.fromColumns({ x: { size: 2 ** 16, values: new Float64Array(2 ** 16) } });
  const normalizer = new Normalizer({ inputCol: 'x' });
  for (const shortage of Object.values(SHORTAGES)) {
    const work = () => expectError(() => normalizer.transform(frame), 'TOO_LARGE', /MiB in one piece/);
    expect(failsAfter(0, shortage, work)).toBe(true);
  }
});

test('the functions of filter and withColumn may use the library, and this very table', () => {
  const frame = DataFrame.fromColumns({ x: [3, 1, 2], v: { size: 1, values: [30, 10, 20] } });
  const rank = (row) => (meddle(), frame.filter((other) => other.v.values[0] < row.v.values[0]).count());
  expect(frame.withColumn('rank', rank).column('rank').toArray()).toEqual([2, 0, 1]);
  expect(frame.filter(rank).column('x').toArray()).toEqual([3, 2]);
  expectError(() => frame.filter(() => frame.select('absent')), 'MISSING_COLUMN');
  expect(frame.approxQuantile('x', [0.5])).toEqual([2]);
});
