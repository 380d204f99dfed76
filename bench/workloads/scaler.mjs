import { DataFrame, StandardScaler } from 'cinderml';
import { seeded } from '../../test/support/random.js';
import { memoryCopy, rowSums } from './answers.mjs';

function plainScaler(values, size) {
  const rows = values.length / size;
  const means = new Float64Array(size);
  const scales = new Float64Array(size);
  for (let start = 0; start < values.length; start += size) {
    for (let slot = 0; slot < size; slot++) means[slot] += values[start + slot];
  }
  for (let slot = 0; slot < size; slot++) means[slot] /= rows;
  for (let start = 0; start < values.length; start += size) {
    for (let slot = 0; slot < size; slot++) {
      const deviation = values[start + slot] - means[slot];
      scales[slot] += deviation * deviation;
    }
  }
  for (let slot = 0; slot < size; slot++) scales[slot] = 1 / Math.sqrt(scales[slot] / (rows - 1));
  const scaled = new Float64Array(values.length);
  for (let start = 0; start < values.length; start += size) {
    for (let slot = 0; slot < size; slot++)
      scaled[start + slot] = (values[start + slot] - means[slot]) * scales[slot];
  }
  return scaled;
}

const fitScaler = (frame, withMean) =>
  new StandardScaler({ inputCol: 'x', outputCol: 'y', withMean }).fit(frame);

export function scale(data, options) {
  const frame = DataFrame.fromColumns({ x: data });
  return fitScaler(frame, !data.indices).transform(frame, options).column('y');
}

export const scaler = {
  kind: 'scaler',
  title: 'StandardScaler, 1M × 16, fit and transform',
  reach: { 'scikit-learn': 2, Spark: 12, npm: 2 },
  reachOfVariants: { 'memory copy': 1 / 3 },
  data: (times, size = 16) => ({ size, values: seeded(1).normals(Math.round(16e6 * times)) }),
  contenders: {
    cinderml: (data) => ({ run: () => scale(data).toMatrix(), answer: rowSums }),
    'cinderml, into a reused output'(data) {
      const into = { y: data.values.slice() };
      return { run: () => scale(data, { into }).toMatrix(), answer: rowSums };
    },
    'cinderml, transform alone, into a reused output'(data) {
      const frame = DataFrame.fromColumns({ x: data });
      const [model, into] = [fitScaler(frame, true), { y: data.values.slice() }];
      return { run: () => model.transform(frame, { into }).column('y').toMatrix(), answer: rowSums };
    },
    'plain JS': ({ values, size }) => ({
      run: () => ({ size, values: plainScaler(values, size) }),
      answer: rowSums,
    }),
    'memory copy': ({ values }) => memoryCopy(values),
    'memory copy, to a new array': ({ values }) => ({ run: () => values.slice() }),
  },
};
