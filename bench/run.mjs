// `npm run bench [-- a c …]`: whole public calls, beside a plain JS loop and a copy of the input.
import { cpus } from 'node:os';
import { measure } from './measure.mjs';
import { bucketizer } from './workloads/bucketizer.mjs';
import { pca } from './workloads/pca.mjs';
import { scaler } from './workloads/scaler.mjs';
import { tfIdf } from './workloads/tf-idf.mjs';

const ROUNDS = 11;
const WORKLOADS = [
  ['a', 'StandardScaler, 1M × 16, fit and transform', scaler],
  ['b', 'Bucketizer, 10M values, 8 buckets', () => bucketizer(8)],
  ['b', 'Bucketizer, 10M values, 1,000 buckets', () => bucketizer(1000)],
  ['c', 'TF-IDF, 100k documents of 100 words, fit and transform', tfIdf],
  ['d', 'PCA, 10k × 784, k = 2, fit', () => pca(2)],
  ['d', 'PCA, 10k × 784, k = 50, fit', () => pca(50)],
];

const wanted = process.argv.slice(2);
console.log(`Node ${process.versions.node}, ${cpus()[0]?.model}, one thread, fastest of ${ROUNDS} rounds\n`);
console.log(
  '| Workload | cinderml, ms | Plain JS, ms | Ratio | Copying the input, ms |\n|---|--:|--:|--:|--:|',
);
for (const [letter, title, prepare] of WORKLOADS) {
  if (wanted.length > 0 && !wanted.includes(letter)) continue;
  const { input, cinderml, plain, check } = prepare();
  check(cinderml(), plain());
  const times = measure({ cinderml, plain, copy: () => input.slice() }, ROUNDS);
  const cells = [
    times.cinderml.toFixed(0),
    times.plain.toFixed(0),
    `${(times.plain / times.cinderml).toFixed(1)}×`,
    times.copy.toFixed(0),
  ];
  console.log(`| ${letter}. ${title} | ${cells.join(' | ')} |`);
}
