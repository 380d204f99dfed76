import { readFileSync } from 'node:fs';
import { DataFrame, fromJSON, Vectors, Word2Vec } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { huffmanParents } from '../../../../bindings/ml/features/embedding/corpus.js';
import { assertSame } from '../../../support/compare.js';
import { expectError } from '../../../support/library.js';
import { seeded } from '../../../support/random.js';

const columns = { inputCol: 'x', outputCol: 'y' };
const frameOf = (x) =>
  DataFrame.fromRows(
    x.map((words) => ({ x: words })),
    { x: 'array<string>' },
  );
const load = (learnt) =>
  fromJSON({ format: 'cinderml', version: 1, class: 'Word2VecModel', params: columns, learnt });

describe('a model that Spark trained', () => {
  const spark = JSON.parse(
    readFileSync(new URL('../../../fixtures/word2vec-trained-by-spark.json', import.meta.url)),
  );
  const model = load({ words: spark.words, vectors: spark.vectors.flat() });

  test('gives its vectors', () => {
    const rows = model.getVectors().toRows();
    expect(rows.map(({ word }) => word)).toEqual(spark.words);
    expect(rows.map(({ vector }) => vector.toArray())).toEqual(spark.vectors);
  });

  test("gives Spark's means, by table and by row", () => {
    const byTable = model.transform(frameOf(spark.documents)).toRows();
    const byRow = spark.documents.map((x) => model.transformRow({ x }));
    for (const rows of [byTable, byRow])
      assertSame(
        rows.map(({ y }) => y.toArray()),
        spark.means,
      );
  });

  test.each(spark.synonyms)("finds Spark's synonyms of $query", ({ query, num, found }) => {
    const close = found.map(({ word, similarity }) => ({ word, similarity: expect.closeTo(similarity, 6) }));
    expect(model.findSynonyms(query, num)).toEqual(close);
  });

  test('finds nothing like a vector of zeros', () => {
    expect(
      model.findSynonyms(Vectors.sparse(5, [], []), 2).map(({ similarity }) => Math.abs(similarity)),
    ).toEqual([0, 0]);
  });

  test('refuses a bad question', () => {
    expectError(() => model.findSynonyms('constructor', 1), 'INVALID_VALUE', /not in the vocabulary/);
    expectError(() => model.findSynonyms('cat', 0), 'INVALID_ARGUMENT');
    expectError(() => model.findSynonyms([1, 2], 1), 'SIZE_MISMATCH');
    expectError(() => model.findSynonyms([1, 2, 3, 4, NaN], 1), 'INVALID_VALUE');
    expectError(() => model.findSynonyms(null, 1), 'WRONG_TYPE');
  });

  test('is not changed through its table of vectors', () => {
    model.getVectors().column('vector').toMatrix(Float32Array).values.fill(0);
    expect(model.getVectors().column('vector').get(0).toArray()).toEqual(spark.vectors[0]);
  });
});

test.each([
  { words: [], vectors: [] },
  { words: ['a', 'b'], vectors: [1, 2, 3] },
  { words: ['a', 'a'], vectors: [1, 2] },
  { words: ['a'], vectors: 'AAA=' },
  { words: ['a'], vectors: '?' },
])('the saved values %j are refused', (learnt) => expectError(() => load(learnt), 'INVALID_MODEL'));

describe('training', () => {
  const { below } = seeded(3);
  const documents = Array.from({ length: 3000 }, (_, i) =>
    Array.from({ length: 10 }, () => 'abc'[i % 3] + below(6)),
  );
  const fit = (params, x = documents, options) =>
    new Word2Vec({ ...columns, vectorSize: 10, ...params }).fit(frameOf(x), options);
  const learntBy = (...args) => fit(...args).toJSON().learnt;

  test('puts words that occur together near each other', () => {
    const model = fit({});
    for (const word of ['a0', 'b3', 'c5'])
      expect(model.findSynonyms(word, 5).map((synonym) => synonym.word[0])).toEqual(Array(5).fill(word[0]));
  });

  test('centres the vectors, unless there is only one', () => {
    const rows = fit({}).getVectors().toRows();
    for (let slot = 0; slot < 10; slot++)
      expect(rows.reduce((sum, { vector }) => sum + vector.values[slot], 0)).toBeCloseTo(0, 5);
    expect(fit({ minCount: 1 }, [['a']]).transformRow({ x: ['a'] }).y.values).not.toContain(0);
  });

  test('depends on the seed, all 64 bits of it, and on nothing else', () => {
    expect(learntBy({ seed: 7 })).toEqual(learntBy({ seed: 7n, numPartitions: 4 }));
    expect(learntBy({ seed: 7 })).not.toEqual(learntBy({ seed: 7 + 2 ** 40 }));
  });

  test('drops rare words and nulls, and then cuts a document into sentences', () => {
    const line = documents.flatMap((words, i) => [...words, `rare${i}`, null]);
    expect(learntBy({ maxSentenceLength: 10 }, [line])).toEqual(learntBy({}));
  });

  test('takes sentences and windows of any length', () => {
    const longest = 2 ** 31 - 1;
    expect(fit({ maxSentenceLength: longest }, [documents.flat()]).findSynonyms('a0', 1)[0].word).toMatch(
      /^a/,
    );
    expect(fit({ windowSize: longest }).findSynonyms('a0', 1)[0].word).toMatch(/^a/);
  });

  test('reports progress inside one long sentence, and can be aborted', () => {
    const controller = new AbortController();
    const fractions = [];
    const onProgress = ({ fraction }) => fractions.push(fraction) === 3 && controller.abort();
    const options = { onProgress, signal: controller.signal };
    expectError(() => fit({ maxSentenceLength: 1e6 }, [documents.flat()], options), 'ABORTED');
    expect(fractions).toEqual([0, 1 / 3, 2 / 3]);
  });

  test('says when the vectors overflow or do not fit', () => {
    expectError(() => fit({ stepSize: 1e300 }), 'NOT_CONVERGED', /stepSize/);
    expectError(() => fit({ vectorSize: 2 ** 31 - 1 }), 'TOO_LARGE');
  });

  test('saves four bytes for each value, exactly', () => {
    const model = fit({ vectorSize: 99 });
    expect(model.toJSON().learnt.vectors).toHaveLength((18 * 99 * 4 * 4) / 3);
    expect(
      fromJSON(JSON.parse(JSON.stringify(model)))
        .getVectors()
        .toRows(),
    ).toEqual(model.getVectors().toRows());
  });

  test('averages many documents by table as by row', () => {
    const model = fit({ vectorSize: 7 });
    const x = [...documents, documents.flat(), [], ['unknown']];
    expect(model.transform(frameOf(x)).column('y').toArray()).toEqual(
      x.map((words) => model.transformRow({ x: words }).y),
    );
  });

  test('gives frequent words short paths', () => {
    const counts = [45, 16, 13, 12, 9, 5];
    const parents = huffmanParents(counts);
    const depth = (child) =>
      child === parents.length ? 0 : 1 + depth(counts.length + (parents[child] >> 1));
    expect(counts.map((_, word) => depth(word))).toEqual([1, 3, 3, 3, 4, 4]);
    expect(new Set(parents).size).toBe(parents.length);
  });
});
