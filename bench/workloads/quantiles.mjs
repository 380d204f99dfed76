import { DataFrame } from 'cinderml';
import { seeded } from '../../test/support/random.js';
import { memoryCopy } from './answers.mjs';

/** Quickselect: puts the value of this rank in its place, with none larger before it. */
function select(values, rank, low, high) {
  while (low < high) {
    const pivot = values[rank];
    let [i, j] = [low, high];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const moved = values[i];
      values[i++] = values[j];
      values[j--] = moved;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

function plainQuantiles(values, probabilities) {
  const copy = values.slice();
  let low = 0;
  return probabilities.map((probability) => {
    const rank = Math.ceil(probability * copy.length) - 1;
    const value = select(copy, rank, low, copy.length - 1);
    low = rank;
    return value;
  });
}

export const quantiles = {
  kind: 'quantiles',
  title: 'Three exact quantiles of 10M values',
  reach: { polars: 1.2, 'np.quantile': 3, npm: 2 },
  data: (times) => ({
    values: seeded(6).normals(10e6 * times),
    probabilities: Float64Array.of(0.25, 0.5, 0.75),
  }),
  contenders: {
    cinderml: ({ values, probabilities }) => ({
      run: () => DataFrame.fromColumns({ x: values }).approxQuantile('x', [...probabilities], 0),
      answer: (found) => found,
    }),
    'plain JS': ({ values, probabilities }) => ({
      run: () => plainQuantiles(values, probabilities),
      answer: (found) => found,
    }),
    'memory copy': ({ values }) => memoryCopy(values),
  },
};
