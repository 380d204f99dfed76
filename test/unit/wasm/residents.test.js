// Models' arrays stay in linear memory from one call to the next.
import { Bucketizer, DataFrame, ElementwiseProduct, fromJSON, PipelineModel, Vectors } from 'cinderml';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { keepingResidents, withKernels, Workspace } from '../../../bindings/wasm/workspace.js';
import { SAMPLES, contentsOf, fitted, sampleOf } from '../../support/stage-samples.js';

const MEGABYTE = 2 ** 20;

const list = (length, item) => Array.from({ length }, (_, i) => item(i));
const current = () => withKernels((_, space) => space);
const dropInstance = () => withKernels((_, space) => void space.reserve(Uint8Array, 65 * MEGABYTE));
const evict = () => withKernels((_, space) => void space.pin(Uint8Array, new Uint8Array(17 * MEGABYTE)));
/** Writes over the free memory, so that a stale pointer shows. */
const scribble = () => withKernels((_, space) => void space.reserve(Uint8Array, MEGABYTE).array.fill(0x55));
const readPinned = (values) => withKernels((_, space) => [...space.pin(Float64Array, values).array]);

/** How many arrays `work` brings into linear memory. */
function copiesDuring(work) {
  let copies = 0;
  const { resident } = Workspace.prototype;
  const spy = vi.spyOn(Workspace.prototype, 'resident').mockImplementation(function (array, prepare) {
    return resident.call(this, array, () => (copies++, prepare()));
  });
  work();
  const uses = spy.mock.calls.length;
  spy.mockRestore();
  return { copies, uses };
}

beforeEach(dropInstance);
afterEach(() => vi.restoreAllMocks());

describe('a pinned array', () => {
  const values = Float64Array.of(1, 2, 3);
  const copiesToRead = () => copiesDuring(() => expect(readPinned(values)).toEqual([1, 2, 3])).copies;

  test('is copied once, and outlasts other calls and the growth of memory', () => {
    expect(copiesToRead()).toBe(1);
    scribble();
    withKernels((_, space) => space.zeros(Uint8Array, 8 * MEGABYTE));
    expect(copiesToRead()).toBe(0);
  });

  test('is copied again after an eviction, and after the instance is dropped', () => {
    readPinned(values);
    const space = current();
    evict();
    scribble();
    expect([copiesToRead(), current() === space]).toEqual([1, true]);
    dropInstance();
    expect([copiesToRead(), current() === space]).toEqual([1, false]);
  });

  test('stays, whatever the size of memory, until keepingResidents ends', () => {
    keepingResidents(() => {
      readPinned(values);
      evict();
      dropInstance();
      expect(copiesToRead()).toBe(0);
    });
    expect(copiesToRead()).toBe(1);
  });

  test('is not kept if a call further out has reserved memory, and leaves that alone', () => {
    withKernels((_, space) => {
      const outer = space.copy(Float64Array, [7, 8, 9]);
      expect(copiesToRead()).toBe(1);
      scribble();
      expect([...outer.array]).toEqual([7, 8, 9]);
    });
    scribble();
    expect(copiesToRead()).toBe(1);
  });

  test('stays whole when the call that pinned it throws', () => {
    const fail = (_, space) => {
      space.pin(Float64Array, values);
      throw new Error('Failed');
    };
    expect(() => withKernels(fail)).toThrow('Failed');
    scribble();
    expect(copiesToRead()).toBe(0);
  });
});

const PINNING = [
  ...['BucketedRandomProjectionLSH', 'Bucketizer', 'DCT', 'ElementwiseProduct', 'IDF', 'MaxAbsScaler'],
  ...['MinHashLSH', 'MinMaxScaler', 'PCA', 'PolynomialExpansion', 'RobustScaler', 'StandardScaler'],
];

describe.each(PINNING)('%s', (name) => {
  const sample = SAMPLES.find(([each]) => each === name);
  const [first, second] = [1, 2].map((seed) => sampleOf(sample, 100, { seed }));

  test('copies its arrays for the first batch of a stream only', async () => {
    const model = fitted(first.stage, first.frame);
    const resident = vi.spyOn(Workspace.prototype, 'resident');
    const bottoms = [];
    for await (const batch of model.transformStream(list(5, () => first.frame))) {
      expect(batch.count()).toBe(100);
      bottoms.push(current().bottom);
    }
    expect(resident.mock.calls.length).toBeGreaterThanOrEqual(5);
    expect(bottoms[0]).toBeGreaterThan(current().kernels.heapBase());
    expect(bottoms).toEqual(list(5, () => bottoms[0]));
  });

  test('answers the same in turn with another model, after an eviction and in a new instance', () => {
    const models = [first, second].map(({ stage, frame }) => fitted(stage, frame));
    const answer = (model) => contentsOf(model.transform(first.frame));
    const expected = models.map((model) => (dropInstance(), answer(model)));
    for (const disturb of [scribble, scribble, evict, dropInstance]) {
      disturb();
      scribble();
      expect(models.map(answer)).toEqual(expected);
    }
  });
});

test('a table that runs in batches copies each array once, even if they are too large to stay', () => {
  const size = 1.5 * MEGABYTE;
  const product = (inputCol, outputCol, factor) =>
    new ElementwiseProduct({ inputCol, outputCol, scalingVec: new Float64Array(size).fill(factor) });
  const model = new PipelineModel({ stages: [product('x', 'y', 2), product('y', 'z', 3)] });
  const frame = DataFrame.fromColumns({ x: list(20_000, (row) => Vectors.sparse(size, [row], [row + 1])) });
  const { copies, uses } = copiesDuring(() => {
    const rows = model.transform(frame, { select: ['z'] }).toRows();
    expect(rows.map(({ z }) => z.values[0])).toEqual(list(20_000, (row) => 6 * (row + 1)));
  });
  expect(uses).toBeGreaterThanOrEqual(6);
  expect(copies).toBe(2);
  expect(current().bottom).toBe(current().kernels.heapBase());
});

describe('Word2Vec', () => {
  const size = 255;
  const valueAt = (word, slot) => Math.fround(Math.sin(word * size + slot));
  const documents = [['w7', 'unknown', 'w900', 'w7'], [], ['w0', 'w999']];
  const frame = DataFrame.fromColumns({ text: documents });

  function modelOf(words) {
    const vectors = list(words * size, (i) => valueAt(0, i));
    return fromJSON({
      format: 'cinderml',
      version: 1,
      class: 'Word2VecModel',
      params: { inputCol: 'text', outputCol: 'mean' },
      learnt: { words: list(words, (word) => `w${word}`), vectors },
    });
  }

  /** How many floats a transform makes room for in linear memory. Its answers must be those of single rows. */
  function floatsCopied(model) {
    const reserve = vi.spyOn(Workspace.prototype, 'reserve');
    const rows = model.transform(frame).toRows();
    const floats = reserve.mock.calls.filter(([Kind]) => Kind === Float32Array).map(([, length]) => length);
    reserve.mockRestore();
    expect(rows).toEqual(documents.map((text) => model.transformRow({ text })));
    expect(rows[2].mean.values[3]).toBe((valueAt(0, 3) + valueAt(999, 3)) / 2);
    scribble();
    return floats;
  }

  test('copies vectors that fit among the residents once, for transforms and synonyms alike', () => {
    const model = modelOf(1000);
    expect(list(3, () => floatsCopied(model))).toEqual([[1000 * size], [], []]);
    let synonyms;
    expect(copiesDuring(() => (synonyms = model.findSynonyms('w7', 999)))).toEqual({ copies: 0, uses: 1 });
    evict();
    withKernels((_, space) => {
      // With memory reserved further out, nothing can become resident.
      space.reserve(Uint8Array, 1);
      expect(model.findSynonyms('w7', 999)).toEqual(synonyms);
    });
  });

  test('copies only the vectors that a batch uses from a larger table, and evicts nothing', () => {
    const [small, large] = [modelOf(1000), modelOf(16_500)];
    floatsCopied(small);
    expect(list(2, () => floatsCopied(large))).toEqual([[4 * size], [4 * size]]);
    expect(floatsCopied(small)).toEqual([]);
  });
});

test("a setter's new array takes the place of the resident one", () => {
  const frame = DataFrame.fromColumns({ x: list(100, () => 1.5) });
  const stage = new Bucketizer({ inputCol: 'x', outputCol: 'y', splits: [0, 1, 2] });
  expect(stage.transform(frame).toRows()[99].y).toBe(1);
  expect(stage.setSplits([0, 2, 4]).transform(frame).toRows()[99].y).toBe(0);
});
