import { DataFrame, HashingTF, IDF, PipelineModel, Tokenizer } from 'cinderml';
import { seeded } from '../../test/support/random.js';
import { memoryCopy, rowSums } from './answers.mjs';
import { makeWords, pickZipf } from './words.mjs';

const VOCABULARY = 50_000;
const FEATURES = 2 ** 18;

export function makeDocuments(count, length = 100, alphabet = undefined) {
  const random = seeded(3);
  const words = makeWords(random, VOCABULARY, alphabet);
  const word = () => {
    const drawn = pickZipf(random, words);
    return random.uniform() < 0.1 ? drawn[0].toUpperCase() + drawn.slice(1) : drawn;
  };
  return { length, documents: Array.from({ length: count }, () => Array.from({ length }, word).join(' ')) };
}

function scramble(word) {
  const product = Math.imul(word, 0xcc9e2d51);
  return Math.imul((product << 15) | (product >>> 17), 0x1b873593);
}

/** MurmurHash3 of part of an ASCII string, read in place, so that no token is ever made. */
function hashRange(text, start, end) {
  let hash = 42;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash ^= scramble(
      text.charCodeAt(at) |
        (text.charCodeAt(at + 1) << 8) |
        (text.charCodeAt(at + 2) << 16) |
        (text.charCodeAt(at + 3) << 24),
    );
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + 0xe6546b64) | 0;
  }
  let tail = 0;
  for (let shift = 0; at < end; at++, shift += 8) tail |= text.charCodeAt(at) << shift;
  hash ^= scramble(tail) ^ (end - start);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

function plainTfIdf({ documents, length }) {
  const indices = new Int32Array(documents.length * length);
  const values = new Float64Array(indices.length);
  const offsets = new Uint32Array(documents.length + 1);
  const frequencies = new Float64Array(FEATURES);
  const terms = new Int32Array(length);
  let entries = 0;
  documents.forEach((document, row) => {
    const text = document.toLowerCase();
    let count = 0;
    for (let start = 0, end; start < text.length; start = end + 1) {
      for (end = start; end < text.length && text.charCodeAt(end) > 0x20;) end++;
      terms[count++] = hashRange(text, start, end) & (FEATURES - 1);
    }
    terms.subarray(0, count).sort();
    for (let i = 0; i < count; i++) {
      if (i === 0 || terms[i] !== terms[i - 1]) frequencies[(indices[entries++] = terms[i])]++;
      values[entries - 1]++;
    }
    offsets[row + 1] = entries;
  });
  const weights = frequencies.map((frequency) => Math.log((documents.length + 1) / (frequency + 1)));
  for (let entry = 0; entry < entries; entry++) values[entry] *= weights[indices[entry]];
  return { offsets, indices: indices.subarray(0, entries), values: values.subarray(0, entries) };
}

function weigh(documents) {
  const stages = [
    new Tokenizer({ inputCol: 'text', outputCol: 'words' }),
    new HashingTF({ inputCol: 'words', outputCol: 'tf', numFeatures: FEATURES }),
  ];
  const counts = new PipelineModel({ stages }).transform(DataFrame.fromColumns({ text: documents }), {
    select: ['tf'],
  });
  return new IDF({ inputCol: 'tf', outputCol: 'y' }).fit(counts).transform(counts).column('y').toCsr();
}

export const tfIdf = {
  kind: 'tfIdf',
  title: 'TF-IDF, 100k documents of 100 words, fit and transform',
  reach: { 'scikit-learn': 7, 'plain JS': 3, Spark: 30, npm: 2 },
  data: (times) => makeDocuments(100_000 * times),
  contenders: {
    cinderml: ({ documents }) => ({ run: () => weigh(documents), answer: rowSums }),
    'plain JS': (data) => ({ run: () => plainTfIdf(data), answer: rowSums }),
    'memory copy': ({ documents }) => memoryCopy(new TextEncoder().encode(documents.join('\n'))),
  },
};
