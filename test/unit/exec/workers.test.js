import { DataFrame, PCA, Word2Vec } from 'cinderml';
import { startWorkers, stopWorkers } from 'cinderml/workers';
import { afterEach, expect, test } from 'vitest';
import { seeded } from '../../support/random.js';

afterEach(stopWorkers);

const table = DataFrame.fromColumns({ x: { size: 130, values: seeded(1).normals(130 * 700) } });
const components = (options) => new PCA({ inputCol: 'x', k: 3 }).fit(table, options).pc.values;

test.each([2, 3])('PCA gives the same bits on %i threads as on one', async (threads) => {
  const alone = components();
  expect(await startWorkers({ threads })).toBe(threads);
  expect(components()).toEqual(alone);
  expect(components()).toEqual(alone);
});

test('a fit is right after an abort, inside another, and if the workers stop under it', async () => {
  const alone = components();
  await startWorkers({ threads: 2 });
  const controller = new AbortController();
  const abortMidway = ({ fraction }) => fraction > 0 && controller.abort();
  expect(() => components({ signal: controller.signal, onProgress: abortMidway })).toThrow(/abort/i);
  let inner;
  expect(components({ onProgress: ({ fraction }) => fraction > 0 && (inner ??= components()) })).toEqual(
    alone,
  );
  expect(inner).toEqual(alone);
  expect(components({ onProgress: ({ fraction }) => fraction > 0 && stopWorkers() })).toEqual(alone);
});

test('Word2Vec on two threads learns the sentences of both', async () => {
  const random = seeded(2);
  // Threads take sentences in turn, so each topic is seen by one thread alone.
  const sentences = Array.from({ length: 2000 }, (_, i) =>
    Array.from({ length: 20 }, () => `${'abcd'[i % 4]}${random.below(10)}`),
  );
  await startWorkers({ threads: 2 });
  const model = new Word2Vec({ inputCol: 'sentences', vectorSize: 16 }).fit(
    DataFrame.fromColumns({ sentences }),
  );
  for (const topic of 'abcd')
    expect(model.findSynonyms(`${topic}0`, 5).map(({ word }) => word[0])).toEqual(Array(5).fill(topic));
});

test('one thread needs no workers, and a wrong count is refused', async () => {
  expect(await startWorkers({ threads: 1 })).toBe(1);
  await expect(startWorkers({ threads: 0 })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});
