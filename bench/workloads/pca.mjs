import { DataFrame, PCA } from 'cinderml';
import { seeded } from '../../test/support/random.js';
import { memoryCopy } from './answers.mjs';

const SIZE = 784;
const BLOCK_ROWS = 50;

/** Rows whose variances along the axes are 1, 1/2, 1/3 …, turned by a few sweeps of random rotations. */
function makeRows(rows, isFlat) {
  const random = seeded(4);
  if (isFlat) return random.normals(rows * SIZE);
  const values = random.normals(rows * SIZE).map((value, i) => value / Math.sqrt(1 + (i % SIZE)));
  const turns = Array.from({ length: 8 * SIZE }, (_, i) => {
    const angle = 2 * Math.PI * random.uniform();
    return {
      a: i % SIZE,
      b: (i + 1 + random.below(SIZE - 1)) % SIZE,
      cos: Math.cos(angle),
      sin: Math.sin(angle),
    };
  });
  for (let start = 0; start < values.length; start += SIZE) {
    for (const { a, b, cos, sin } of turns) {
      const x = values[start + a];
      values[start + a] = cos * x - sin * values[start + b];
      values[start + b] = sin * x + cos * values[start + b];
    }
  }
  return values;
}

/** Adds a block's products in tiles of 2 × 4, whose sums stay in registers. `| 0` spares overflow checks. */
// prettier-ignore
function addBlock(block, scatter, size) {
  for (let i = 0; i < size; i += 2) {
    for (let j = i & ~3; j < size; j += 4) {
      let a0 = 0, a1 = 0, a2 = 0, a3 = 0, b0 = 0, b1 = 0, b2 = 0, b3 = 0;
      for (let left = i, right = j; left < block.length; left = (left + size) | 0, right = (right + size) | 0) {
        const a = block[left], b = block[(left + 1) | 0];
        const x0 = block[right], x1 = block[(right + 1) | 0], x2 = block[(right + 2) | 0], x3 = block[(right + 3) | 0];
        a0 += a * x0; a1 += a * x1; a2 += a * x2; a3 += a * x3;
        b0 += b * x0; b1 += b * x1; b2 += b * x2; b3 += b * x3;
      }
      const top = i * size + j, bottom = top + size;
      scatter[top] += a0; scatter[top + 1] += a1; scatter[top + 2] += a2; scatter[top + 3] += a3;
      scatter[bottom] += b0; scatter[bottom + 1] += b1; scatter[bottom + 2] += b2; scatter[bottom + 3] += b3;
    }
  }
}

/** The upper triangle of the scatter matrix. The eigenvectors are left out, which favours plain JS. */
function plainScatter(values, size) {
  const means = new Float64Array(size);
  for (let start = 0; start < values.length; start += size) {
    for (let slot = 0; slot < size; slot++) means[slot] += values[start + slot];
  }
  for (let slot = 0; slot < size; slot++) means[slot] /= values.length / size;
  const scatter = new Float64Array(size * size);
  const block = new Float64Array(size * BLOCK_ROWS);
  for (let first = 0; first < values.length; first += block.length) {
    for (let start = 0; start < block.length; start += size) {
      for (let slot = 0; slot < size; slot++)
        block[start + slot] = values[first + start + slot] - means[slot];
    }
    addBlock(block, scatter, size);
  }
  return scatter;
}

/** The variance along each component, by the peer's matrix, as a share of the whole. */
function sharesAlong(components, scatter) {
  const at = (i, j) => scatter[Math.min(i, j) * SIZE + Math.max(i, j)];
  const trace = Array.from({ length: SIZE }, (_, i) => at(i, i)).reduce((sum, value) => sum + value);
  return Array.from({ length: components.length / SIZE }, (_, k) => {
    const component = components.subarray(k * SIZE, (k + 1) * SIZE);
    const product = component.map((_, i) => component.reduce((sum, value, j) => sum + at(i, j) * value, 0));
    return product.reduce((sum, value, i) => sum + value * component[i], 0) / trace;
  });
}

export const fitPca = ({ size, values, k }) =>
  new PCA({ inputCol: 'x', outputCol: 'y', k }).fit(DataFrame.fromColumns({ x: { size, values } }));

/** An answer is the components' shares of the variance, and then the magnitudes of their entries. */
export const pca = (k, reach, spectrum = 'decaying') => ({
  kind: 'pca',
  title: `PCA, 10k × 784, k = ${k}, ${spectrum === 'flat' ? 'flat spectrum, ' : ''}fit`,
  reach,
  data: (times) => ({ k, size: SIZE, values: makeRows(10_000 * times, spectrum === 'flat') }),
  contenders: {
    cinderml: (data) => ({
      run: () => fitPca(data),
      answer: ({ pc, explainedVariance }) => [...explainedVariance.values, ...pc.values].map(Math.abs),
    }),
    'plain JS': (data) => ({
      run: () => plainScatter(data.values, SIZE),
      answer: (scatter) => sharesAlong(Float64Array.from(fitPca(data).pc.values), scatter),
      isPartial: true,
    }),
    'memory copy': ({ values }) => memoryCopy(values),
  },
});
