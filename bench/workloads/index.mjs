import { bucketizer } from './bucketizer.mjs';
import { csv } from './csv.mjs';
import { indexer } from './indexer.mjs';
import { pca } from './pca.mjs';
import { quantiles } from './quantiles.mjs';
import { row } from './row.mjs';
import { scaler } from './scaler.mjs';
import { tfIdf } from './tf-idf.mjs';
import { word2vec } from './word2vec.mjs';

/**
 * `data(times)` makes the input at a multiple of its usual size. `kind` finds the peers. `reach` is how many
 * times faster than a peer we aim to be; `npm` stands for the fastest of the npm libraries.
 */
export const WORKLOADS = {
  a: scaler,
  b8: bucketizer(8, { polars: 3, npm: 2 }),
  b1000: bucketizer(1000, { polars: 6, npm: 2 }),
  c: tfIdf,
  d2: pca(2, { 'scikit-learn': 1.3, Spark: 15, npm: 2 }),
  d50: pca(50, { 'scikit-learn': 0.55, Spark: 15, npm: 2 }),
  dFlat: pca(2, {}, 'flat'),
  e: indexer,
  f: quantiles,
  g: csv,
  i: word2vec,
  j: row,
};
