import { DataFrame, PCA } from 'cinderml';
import { seeded } from '../../test/support/random.js';
import { assertAgree } from '../measure.mjs';

const ROWS = 10_000;
const SIZE = 784;
const BLOCK_ROWS = 80;

/** Rows whose variances along the axes are 1, 1/2, 1/3 …, turned by a few sweeps of random rotations. */
function makeRows() {
  const random = seeded(4);
  const values = random.normals(ROWS * SIZE).map((value, i) => value / Math.sqrt(1 + (i % SIZE)));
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

/** Adds a block's products, with the block transposed and four sums in registers. */
function addBlock(block, scatter) {
  for (let i = 0; i < SIZE; i += 2) {
    for (let j = i; j < SIZE; j += 2) {
      let topLeft = 0,
        topRight = 0,
        bottomLeft = 0,
        bottomRight = 0;
      for (
        let row = 0, left = i * BLOCK_ROWS, right = j * BLOCK_ROWS;
        row < BLOCK_ROWS;
        row++, left++, right++
      ) {
        topLeft += block[left] * block[right];
        topRight += block[left] * block[right + BLOCK_ROWS];
        bottomLeft += block[left + BLOCK_ROWS] * block[right];
        bottomRight += block[left + BLOCK_ROWS] * block[right + BLOCK_ROWS];
      }
      scatter[i * SIZE + j] += topLeft;
      scatter[i * SIZE + j + 1] += topRight;
      scatter[(i + 1) * SIZE + j] += bottomLeft;
      scatter[(i + 1) * SIZE + j + 1] += bottomRight;
    }
  }
}

/** The upper triangle of the scatter matrix. The eigenvectors are left out, which favours plain JS. */
function plainScatter(values) {
  const means = new Float64Array(SIZE);
  for (let start = 0; start < values.length; start += SIZE) {
    for (let slot = 0; slot < SIZE; slot++) means[slot] += values[start + slot];
  }
  const scatter = new Float64Array(SIZE * SIZE);
  const block = new Float64Array(SIZE * BLOCK_ROWS);
  for (let first = 0; first < ROWS; first += BLOCK_ROWS) {
    for (let row = 0; row < BLOCK_ROWS; row++) {
      for (let slot = 0; slot < SIZE; slot++)
        block[slot * BLOCK_ROWS + row] = values[(first + row) * SIZE + slot] - means[slot] / ROWS;
    }
    addBlock(block, scatter);
  }
  return scatter;
}

/** Each component must be an eigenvector of the peer's matrix, with the share of variance that it claims. */
function checkComponents({ pc, explainedVariance }, scatter) {
  const at = (i, j) => scatter[Math.min(i, j) * SIZE + Math.max(i, j)];
  const trace = Array.from({ length: SIZE }, (_, i) => at(i, i)).reduce((sum, value) => sum + value);
  explainedVariance.values.forEach((share, k) => {
    const component = pc.values.slice(k * SIZE, (k + 1) * SIZE);
    const product = component.map(
      (_, i) => component.reduce((sum, value, j) => sum + at(i, j) * value, 0) / trace,
    );
    assertAgree(
      component,
      product.map((value) => value / share),
      1e-9,
    );
  });
}

export function pca(k) {
  const values = makeRows();
  return {
    input: values,
    cinderml: () =>
      new PCA({ inputCol: 'x', outputCol: 'y', k }).fit(DataFrame.fromColumns({ x: { size: SIZE, values } })),
    plain: () => plainScatter(values),
    check: checkComponents,
  };
}
