// How well Word2Vec learns with its default parameters, for each of three seeds and on average.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { DataFrame, Word2Vec } from 'cinderml';
import { startWorkers } from 'cinderml/workers';

const SEEDS = [1, 2, 3];
const SENTENCE_WORDS = 1000;

function readLowerCase(path) {
  const bytes = readFileSync(path);
  return (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString().toLowerCase();
}

/** The fields of each line that is neither a comment nor a heading. */
function readRecords(path) {
  const lines = readLowerCase(path).split('\n');
  return lines.filter((line) => /^[^#:\s]/.test(line)).map((line) => line.trim().split(/\s+/));
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

function unit(vector) {
  const length = Math.sqrt(dot(vector, vector));
  return vector.map((value) => value / length);
}

/** Ranks less their mean, scaled to length 1. Equal values share the mean of their ranks. */
function standardRanks(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return unit(values.map((value) => sorted.indexOf(value) + sorted.lastIndexOf(value) - (values.length - 1)));
}

/** Spearman's correlation between people's scores and cosines, over the pairs whose words are known. */
function scoreSimilarity(vectors, records) {
  const known = records.filter(([a, b]) => vectors.has(a) && vectors.has(b));
  const judged = known.map(([, , score]) => Number(score));
  const cosines = known.map(([a, b]) => dot(vectors.get(a), vectors.get(b)));
  return { pairs: known.length, spearman: dot(standardRanks(judged), standardRanks(cosines)) };
}

/** "a is to b as c is to d" is right if d is the word nearest to b - a + c, apart from those three. */
function scoreAnalogies(model, vectors, records) {
  const known = records.filter((words) => words.every((word) => vectors.has(word)));
  const right = known.filter(([a, b, c, d]) => {
    const [from, to, base] = [a, b, c].map((word) => vectors.get(word));
    const nearest = model.findSynonyms(
      base.map((value, i) => value + to[i] - from[i]),
      4,
    );
    return nearest.find(({ word }) => ![a, b, c].includes(word))?.word === d;
  });
  return { analogies: known.length, accuracy: right.length / known.length };
}

const paths = process.argv.slice(2, 5);
if (paths.length !== 3) {
  console.error(
    'Usage: node bench/word2vec-quality.mjs CORPUS[.gz] WORDSIM353.tsv QUESTIONS-WORDS.txt [THREADS]',
  );
  process.exit(2);
}
await startWorkers({ threads: Number(process.argv[5] ?? 1) });
const tokens = readLowerCase(paths[0]).match(/[a-z]+/g);
const [pairs, questions] = paths.slice(1).map(readRecords);
const sentences = Array.from({ length: Math.ceil(tokens.length / SENTENCE_WORDS) }, (_, i) =>
  tokens.slice(i * SENTENCE_WORDS, (i + 1) * SENTENCE_WORDS),
);
const frame = DataFrame.fromColumns({ sentences });
const describe = ({ spearman, accuracy }) =>
  `Spearman ${spearman.toFixed(3)}, analogies ${(100 * accuracy).toFixed(2)}%`;

const results = SEEDS.map((seed) => {
  const before = process.cpuUsage();
  const model = new Word2Vec({ inputCol: 'sentences', seed }).fit(frame);
  const { user, system } = process.cpuUsage(before);
  const rows = model.getVectors().toRows();
  const vectors = new Map(rows.map(({ word, vector }) => [word, unit(vector.toArray())]));
  const result = { ...scoreSimilarity(vectors, pairs), ...scoreAnalogies(model, vectors, questions) };
  const speed = Math.round((1e6 * tokens.length) / (user + system));
  console.log(
    `seed ${seed}: ${describe(result)} (${result.pairs} pairs, ${result.analogies} analogies, ${speed} words per CPU second)`,
  );
  return result;
});
const meanOf = (figure) => mean(results.map((result) => result[figure]));
console.log(`mean:   ${describe({ spearman: meanOf('spearman'), accuracy: meanOf('accuracy') })}`);
