import { DataFrame, StandardScaler } from 'cinderml';
import { seeded } from '../../test/support/random.js';
import { assertAgree } from '../measure.mjs';

const ROWS = 1_000_000;
const SIZE = 16;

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

export function scaler() {
  const values = seeded(1).normals(ROWS * SIZE);
  return {
    input: values,
    cinderml() {
      const frame = DataFrame.fromColumns({ x: { size: SIZE, values } });
      const model = new StandardScaler({ inputCol: 'x', outputCol: 'y', withMean: true }).fit(frame);
      return model.transform(frame).column('y').toMatrix().values;
    },
    plain: () => plainScaler(values, SIZE),
    check: (ours, theirs) => assertAgree(ours, theirs, 1e-10),
  };
}
