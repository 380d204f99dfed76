import { DataFrame, Word2Vec } from 'cinderml';
import { seeded } from '../../test/support/random.js';
import { pickZipf } from './words.mjs';

const TOPICS = 40;
const SENTENCE_WORDS = 100;
/** The most frequent words of each topic, on which quality is judged. */
const JUDGED = 30;

/** Half of a sentence's words are common to all, and half belong to its topic, as `t3w17` does to topic 3. */
function makeSentences(count) {
  const random = seeded(8);
  const vocabulary = (prefix, length) => Array.from({ length }, (_, i) => `${prefix}w${i}`);
  const common = vocabulary('c', 3000);
  const topics = Array.from({ length: TOPICS }, (_, topic) => vocabulary(`t${topic}`, 200));
  const sentences = Array.from({ length: count }, () => {
    const topic = random.pick(topics);
    return Array.from({ length: SENTENCE_WORDS }, () =>
      pickZipf(random, random.uniform() < 0.5 ? common : topic),
    );
  });
  return { sentences, judged: topics.flatMap((topic) => topic.slice(0, JUDGED)) };
}

/** The share of judged words whose nearest word is of their own topic. */
function topicAccuracy(model, judged) {
  const topicOf = (word) => word.split('w')[0];
  return (
    judged.filter((word) => topicOf(model.findSynonyms(word, 1)[0].word) === topicOf(word)).length /
    judged.length
  );
}

export const word2vec = {
  kind: 'word2vec',
  title: 'Word2Vec, 440k words, 100 dimensions, fit',
  reach: { gensim: 1.5 },
  data: (times) => makeSentences(4400 * times),
  contenders: {
    cinderml: ({ sentences, judged }) => ({
      run: () => new Word2Vec({ inputCol: 'sentences' }).fit(DataFrame.fromColumns({ sentences })),
      answer: (model) => [topicAccuracy(model, judged)],
    }),
  },
};
