import { DataFrame, PCA, Vectors } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { leadingEigenpairs } from '../../../../bindings/linalg/lanczos.js';
import { Scatter } from '../../../../bindings/stats/scatter.js';
import { assertSame } from '../../../support/compare.js';
import { expectError } from '../../../support/library.js';
import { seeded } from '../../../support/random.js';

/** What PCA is held to against Spark. */
const AS_FOR_SPARK = { tolerance: 1e-6 };

const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);
const frameOf = (rows) =>
  DataFrame.fromColumns({ x: rows.map((row) => (row.size ? row : Vectors.dense(row))) });
const fit = (rows, k, options) => new PCA({ inputCol: 'x', outputCol: 'y', k }).fit(frameOf(rows), options);
const componentsOf = ({ pc }) =>
  Array.from({ length: pc.numCols }, (_, i) => pc.values.slice(i * pc.numRows, (i + 1) * pc.numRows));

function randomAxes(count, size, random) {
  const axes = [];
  while (axes.length < count) {
    let axis = Array.from(random.normals(size));
    for (const other of [...axes, ...axes]) {
      const along = dot(axis, other);
      axis = axis.map((value, i) => value - along * other[i]);
    }
    const length = Math.hypot(...axis);
    axes.push(axis.map((value) => value / length));
  }
  return axes;
}

/** Rows whose covariance has exactly these eigenvalues, up to a factor: a point on each side of each axis. */
function rowsWithSpectrum(spectrum, size = spectrum.length) {
  const axes = randomAxes(spectrum.length, size, seeded(size));
  const rows = axes.flatMap((axis, i) =>
    [1, -1].map((side) => axis.map((value) => 3 + side * Math.sqrt(spectrum[i]) * value)),
  );
  return { axes, rows };
}

describe.each([
  ['a repeated top value', [5, 5, 5, 2, 1, 0.5], 6, 4],
  ['a repeated value that k cuts through', [9, 4, 4, 4, 4, 1, 1], 7, 3],
  ['one value throughout', Array(30).fill(2), 30, 12],
  ['pairs of values', Array.from({ length: 80 }, (_, i) => 1 / (1 + (i >> 1))), 80, 20],
  ['nearly equal values', Array.from({ length: 60 }, (_, i) => 1 - i * 1e-7), 60, 5],
  ['a rank below k', [3, 1], 9, 6],
  ['every component', Array.from({ length: 25 }, (_, i) => 0.7 ** i), 25, 25],
  ['vectors too wide for a covariance matrix', [8, 8, 3, 1], 5000, 6],
])('%s', (_, spectrum, size, k) => {
  const { axes, rows } = rowsWithSpectrum(spectrum, size);
  const model = fit(rows, k);
  const components = componentsOf(model);

  test('explains the variance that was put in', () => {
    const total = spectrum.reduce((sum, value) => sum + value);
    assertSame(
      model.explainedVariance.toArray(),
      Array.from({ length: k }, (__, i) => (spectrum[i] ?? 0) / total),
    );
  });

  test('has orthonormal components that are eigenvectors', () => {
    components.forEach((component, i) => {
      assertSame(
        components.map((other) => dot(component, other)),
        components.map((__, j) => Number(i === j)),
      );
      const residuals = axes.map((axis, j) => dot(axis, component) * (spectrum[j] - (spectrum[i] ?? 0)));
      assertSame(
        residuals,
        axes.map(() => 0),
        { tolerance: 1e-10 },
      );
    });
  });

  test('gives the same components each time, with the largest entry positive', () => {
    expect(componentsOf(fit(rows, k))).toEqual(components);
    for (const component of components)
      expect(Math.max(...component)).toBeGreaterThan(-Math.min(...component) * (1 - 1e-7));
  });
});

test('small components stay precise beside a column 10^12 times larger', () => {
  const scales = [1e12, 3, 2, 1];
  const rows = scales.flatMap((scale, axis) =>
    [1, -1].map((side) => scales.map((_, i) => (i === axis ? side * scale : 0))),
  );
  const model = fit(rows, 4);
  assertSame(
    componentsOf(model),
    scales.map((_, axis) => scales.map((__, i) => Number(i === axis))),
    AS_FOR_SPARK,
  );
  assertSame(
    model.explainedVariance.toArray().map((share) => share * 1e24),
    scales.map((scale) => scale ** 2),
    AS_FOR_SPARK,
  );
});

test('sparse rows give what the same rows give dense', () => {
  const random = seeded(3);
  const rows = Array.from({ length: 900 }, () => {
    const indices = [...new Set([random.below(5), 5 + random.below(295)])];
    return Vectors.sparse(
      300,
      indices,
      indices.map((index) => 1 + random.uniform() / (index + 1)),
    );
  });
  assertSame(
    componentsOf(fit(rows, 3)),
    componentsOf(
      fit(
        rows.map((row) => row.toArray()),
        3,
      ),
    ),
    { tolerance: 1e-9 },
  );
});

test('batches with different means give the product that one batch gives', () => {
  const values = seeded(8)
    .normals(300)
    .map((value, i) => value + i / 10);
  const product = (cuts) => {
    const scatter = new Scatter(3, 1);
    cuts
      .slice(1)
      .forEach((end, i) =>
        scatter.add(
          { rows: end - cuts[i], size: 3, values: values.subarray(3 * cuts[i], 3 * end) },
          () => {},
        ),
      );
    return [...scatter.withProduct((multiply) => multiply(Float64Array.of(1, -2, 5)))];
  };
  assertSame(product([0, 1, 40, 100]), product([0, 100]));
});

describe('a basis that fills up', () => {
  function solve(spectrum, basisLimit) {
    const trace = spectrum.reduce((sum, value) => sum + value);
    const diagonal = Float64Array.from(spectrum, (value) => value / trace);
    const multiply = (vector) => vector.map((value, i) => value * diagonal[i]);
    return leadingEigenpairs({ multiply, diagonal, k: 2, basisLimit }).map(({ value }) => value * trace);
  }

  test('restarts and converges', () => {
    assertSame(
      solve(
        Array.from({ length: 200 }, (_, i) => 1 / (i + 1)),
        6,
      ),
      [1, 0.5],
    );
  });

  test('is an error if it cannot converge', () => {
    expectError(
      () =>
        solve(
          Array.from({ length: 200 }, (_, i) => 1 - i / 200),
          2,
        ),
      'NOT_CONVERGED',
    );
  });
});

test('NaN is refused, naming the slot', () => {
  expectError(
    () =>
      fit(
        [
          [1, 2],
          [3, NaN],
          [0, 1],
        ],
        1,
      ),
    'INVALID_VALUE',
    /^PCA, column "x": Slot 1/,
  );
});

describe('the search for a few components', () => {
  const decaying = Array.from({ length: 60 }, (_, i) => 1 / (1 + i));

  test.each([
    ['a decaying spectrum', decaying, 448, 2, true],
    ['a repeated top value and an odd size', [9, 9, 9, ...decaying], 451, 3, true],
    ['a rank below the block', [3, 1], 449, 2, true],
    ['a rank below k', [3], 448, 2, false],
    ['values of very different size', [1e6, ...decaying], 448, 2, false],
    ['nearly equal values', Array.from({ length: 200 }, (_, i) => 1 - i / 300), 448, 2, false],
  ])('%s', (_, spectrum, size, k, isSearched) => {
    const { axes, rows: once } = rowsWithSpectrum(spectrum, size);
    // A last row at the mean makes the count odd.
    const rows = [
      ...Array(Math.ceil(1024 / once.length))
        .fill(once)
        .flat(),
      Array(size).fill(3),
    ];
    const scatter = new Scatter(size, k);
    scatter.add({ rows: rows.length, size, values: Float64Array.from(rows.flat()) }, () => {});
    expect(scatter.pairs !== undefined).toBe(isSearched);

    const model = fit(rows, k);
    const total = spectrum.reduce((sum, value) => sum + value);
    assertSame(
      model.explainedVariance.toArray(),
      Array.from({ length: k }, (__, i) => (spectrum[i] ?? 0) / total),
    );
    componentsOf(model)
      .slice(0, spectrum.length)
      .forEach((component, i) => {
        const own = axes.filter((__, j) => spectrum[j] === spectrum[i]);
        assertSame(Math.hypot(...own.map((axis) => dot(axis, component))), 1, { tolerance: 1e-10 });
      });
  });
});

describe('progress', () => {
  const { rows } = rowsWithSpectrum([4, 3, 2, 1]);

  test('rises from 0 to 1, and the callback may use the library', () => {
    const fractions = [];
    const onProgress = ({ fraction }) =>
      fractions.push(fraction) && fit(rowsWithSpectrum([2, 1], 300).rows, 1);
    expect(componentsOf(fit(rows, 2, { onProgress }))).toEqual(componentsOf(fit(rows, 2)));
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect([fractions[0], fractions.at(-1), fractions.length > 3]).toEqual([0, 1, true]);
  });

  test('stops at an abort, and the next fit is right', () => {
    const controller = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0 && controller.abort();
    expectError(() => fit(rows, 2, { onProgress, signal: controller.signal }), 'ABORTED');
    assertSame(fit(rows, 2).explainedVariance.toArray(), [0.4, 0.3]);
  });
});
