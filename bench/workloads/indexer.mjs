import { DataFrame, StringIndexer } from 'cinderml';
import { seeded } from '../../test/support/random.js';
import { byFirstAppearance } from './answers.mjs';
import { makeWords, pickZipf } from './words.mjs';

function plainIndexer(labels) {
  const codeOf = new Map();
  const counts = [];
  const codes = new Uint16Array(labels.length);
  for (let row = 0; row < labels.length; row++) {
    let code = codeOf.get(labels[row]);
    if (code === undefined) codeOf.set(labels[row], (code = counts.push(0) - 1));
    counts[(codes[row] = code)]++;
  }
  const ranks = new Uint16Array(counts.length);
  const byFrequency = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  byFrequency.forEach((code, rank) => (ranks[code] = rank));
  for (let row = 0; row < codes.length; row++) codes[row] = ranks[codes[row]];
  return codes;
}

function index(labels) {
  const frame = DataFrame.fromColumns({ x: labels });
  return new StringIndexer({ inputCol: 'x', outputCol: 'y' }).fit(frame).transform(frame).column('y');
}

export const indexer = {
  kind: 'indexer',
  title: 'StringIndexer, 1M strings, 1,000 labels, fit and transform',
  reach: { 'scikit-learn': 3, npm: 2 },
  data(times, alphabet) {
    const random = seeded(5);
    const words = makeWords(random, 1000, alphabet);
    return { labels: Array.from({ length: 1e6 * times }, () => pickZipf(random, words)) };
  },
  contenders: {
    cinderml: ({ labels }) => ({
      run: () => index(labels),
      answer: (column) => byFirstAppearance(column.toTypedArray()),
    }),
    'plain JS': ({ labels }) => ({ run: () => plainIndexer(labels), answer: byFirstAppearance }),
    'memory copy': ({ labels }) => ({ run: () => labels.slice() }),
  },
};
