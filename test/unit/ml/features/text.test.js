// The text stages on more data than one window holds, where tables and rows take different paths.
import {
  CountVectorizer,
  CountVectorizerModel,
  DataFrame,
  fromJSON,
  NGram,
  RegexTokenizer,
  StopWordsRemover,
  Tokenizer,
} from 'cinderml';
import { loadDefaultStopWords } from 'cinderml/stopwords';
import { describe, expect, test } from 'vitest';
import { WordCounter } from '../../../../bindings/stats/word-counts.js';
import { expectError } from '../../../support/library.js';
import { seeded } from '../../../support/random.js';

const { below, pick } = seeded(5);
const STEMS = ['the', 'Of', 'é', '東京', '😀', 'a-rather-long-word-', '', '\ufeff'];
const word = () => pick(STEMS) + (below(2) ? '' : below(4000));
const document = (words) =>
  Array.from({ length: words }, () => word() + pick([' ', ' ', '\t', ', '])).join('');
const texts = [
  ...Array.from({ length: 2000 }, () => document(below(30))),
  document(20_000),
  'w'.repeat(200_000),
  '',
];
const tokens = new Tokenizer({ inputCol: 'text', outputCol: 'x' }).transform(
  DataFrame.fromColumns({ text: texts }),
);
const columns = { inputCol: 'x', outputCol: 'y' };

function expectSameByRow(stage) {
  const byRow = tokens.toRows().map((row) => stage.transformRow(row).y);
  expect(JSON.stringify(stage.transform(tokens).column('y').toArray())).toBe(JSON.stringify(byRow));
}

describe('a table gives what its rows give', () => {
  test.each([
    {},
    { pattern: '\\W', minTokenLength: 2 },
    { pattern: '\\p{Punct}|\\s', toLowercase: false },
    { pattern: '[^\\s\\d]+', gaps: false, minTokenLength: 0 },
    { pattern: ',\\s*' },
  ])('RegexTokenizer %j', (params) =>
    expectSameByRow(new RegexTokenizer({ ...columns, inputCol: 'text', ...params })),
  );

  test.each([1, 2, 5])('NGram %d', (n) => expectSameByRow(new NGram({ ...columns, n })));

  test('StopWordsRemover', () => expectSameByRow(new StopWordsRemover(columns)));

  test.each([{}, { vocabSize: 100, binary: true }, { minTF: 2, binary: true }, { minTF: 0.1 }])(
    'CountVectorizer %j',
    (params) => expectSameByRow(new CountVectorizer({ ...columns, ...params }).fit(tokens)),
  );
});

describe('CountVectorizer', () => {
  const expected = new Map();
  for (const { x } of tokens.toRows()) {
    for (const term of new Set(x))
      expected.set(term, [expected.get(term)?.[0] ?? 0, (expected.get(term)?.[1] ?? 0) + 1]);
    for (const term of x) expected.get(term)[0]++;
  }

  test.each([7, 500, texts.length])('tallies alike in batches of %d', (size) => {
    const counter = new WordCounter();
    for (let row = 0; row < texts.length; row += size)
      counter.add(tokens.column('x').slice(row, Math.min(texts.length, row + size)));
    const { words, counts, documents } = counter.finish();
    expect(
      words
        .toArray()
        .map((term, id) => [term, [counts[id], documents[id]]])
        .join('\n'),
    ).toBe([...expected].join('\n'));
  });

  test('keeps the most frequent terms, and breaks ties by alphabet', () => {
    const ranked = [...expected.keys()].sort().sort((a, b) => expected.get(b)[0] - expected.get(a)[0]);
    expect(new CountVectorizer({ ...columns, vocabSize: 1500 }).fit(tokens).vocabulary).toEqual(
      ranked.slice(0, 1500),
    );
  });

  test('fromVocabulary counts the given terms, and can be saved', () => {
    const model = CountVectorizerModel.fromVocabulary(['b', '__proto__', 'a'], { ...columns, minTF: 2 });
    expect(model.getVocabSize()).toBe(3);
    for (const each of [model, fromJSON(model.toJSON())])
      expect(each.transformRow({ x: ['a', 'b', 'a', 'z'] }).y.toArray()).toEqual([0, 0, 2]);
  });

  test.each([[[]], [['a', 'a']], ['ab'], [[1]]])('fromVocabulary refuses %j', (vocabulary) => {
    expectError(() => CountVectorizerModel.fromVocabulary(vocabulary), 'INVALID_ARGUMENT', /vocabulary/);
  });
});

describe('stop words', () => {
  const SPARK_COUNTS = {
    danish: 94,
    dutch: 101,
    english: 181,
    finnish: 235,
    french: 156,
    german: 231,
    hungarian: 199,
    italian: 279,
    norwegian: 176,
    portuguese: 203,
    russian: 151,
    spanish: 313,
    swedish: 114,
    turkish: 53,
  };

  test.each(Object.entries(SPARK_COUNTS))('%s has %d', (language, count) => {
    expect(loadDefaultStopWords(language)).toHaveLength(count);
  });

  test('English is the default, and the only language in the core', () => {
    expect(new StopWordsRemover().getStopWords()).toEqual(loadDefaultStopWords('english'));
    expect(StopWordsRemover.loadDefaultStopWords('english')).toEqual(loadDefaultStopWords('english'));
    expectError(
      () => StopWordsRemover.loadDefaultStopWords('german'),
      'INVALID_ARGUMENT',
      /cinderml\/stopwords/,
    );
    expectError(() => loadDefaultStopWords('constructor'), 'INVALID_ARGUMENT', /danish.*turkish/);
  });

  test('a list removes its words', () => {
    const remover = new StopWordsRemover({
      ...columns,
      stopWords: [...loadDefaultStopWords('russian'), null],
    });
    expect(remover.transformRow({ x: ['Война', 'И', null, 'мир'] }).y).toEqual(['Война', 'мир']);
  });
});
