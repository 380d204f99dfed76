import { placeNumbers, placeVectors } from '../assembling';
import { addScatter, mirrorUpper, packCentred } from '../covariance';
import { addRows, addSparseRows, dotRows, dotSparseRows, rotateRows } from '../products';
import { Block, LENGTHS, randomDoubles, same } from './support';

/** The sparse kernels get the same matrix with every slot stored, so one reference serves both. */
function checkProducts(rows: i32, size: i32): void {
  const matrix = randomDoubles(rows * size);
  const indices = new Block(rows * size * 4);
  const offsets = new Block((rows + 1) * 4);
  for (let i = 0; i < rows * size; i++) indices.setInt(i, i % size);
  for (let row = 0; row <= rows; row++) offsets.setInt(row, 11 + row * size);
  const vector = randomDoubles(size);
  const weights = randomDoubles(rows);
  const dots = new Block(rows * 16);
  const sums: Block[] = [vector.copy(), vector.copy()];
  dotRows(matrix.address, rows, size, vector.address, dots.address);
  dotSparseRows(
    matrix.address,
    indices.address,
    offsets.address,
    rows,
    vector.address,
    dots.address + rows * 8,
  );
  addRows(matrix.address, rows, size, weights.address, -2, sums[0].address);
  addSparseRows(matrix.address, indices.address, offsets.address, rows, weights.address, sums[1].address);

  for (let row = 0; row < rows; row++) {
    let dot: f64 = 0;
    for (let slot = 0; slot < size; slot++) dot += matrix.double(row * size + slot) * vector.double(slot);
    same(dots.double(row), dot);
    same(dots.double(rows + row), dot);
  }
  for (let slot = 0; slot < size; slot++) {
    let sum: f64 = 0;
    for (let row = 0; row < rows; row++) sum += matrix.double(row * size + slot) * weights.double(row);
    same(sums[0].double(slot), vector.double(slot) - 2 * sum);
    same(sums[1].double(slot), vector.double(slot) + sum);
  }
  dots.expectIntact();
  sums.forEach((block) => block.expectIntact());
}

function checkScatter(rows: i32, size: i32): void {
  const side = (size + 3) & ~3;
  const matrix = randomDoubles(rows * size);
  const centre = randomDoubles(size);
  const panel = new Block(rows * side * 8);
  const scatter = new Block(side * side * 8);
  packCentred(matrix.address, 1, size, centre.address, panel.address, rows);
  packCentred(matrix.address + size * 8, rows - 1, size, centre.address, panel.address + 32, rows);
  for (let share = 0; share < 3; share++) addScatter(panel.address, rows, side, scatter.address, share, 3);
  mirrorUpper(scatter.address, side);
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < side; j++) {
      let sum: f64 = 0;
      for (let row = 0; row < rows && max(i, j) < size; row++) {
        sum +=
          (matrix.double(row * size + i) - centre.double(i)) *
          (matrix.double(row * size + j) - centre.double(j));
      }
      same(scatter.double(i * side + j), sum);
    }
  }
  panel.expectIntact();
  scatter.expectIntact();
}

function checkAssembly(rows: i32, width: i32): void {
  const vectors = randomDoubles(rows * width);
  const numbers = randomDoubles(rows);
  const size = width + 1;
  const out = new Block(rows * size * 8);
  same(placeNumbers(numbers.address, rows, out.address + width * 8, size), 0);
  placeVectors(vectors.address, rows, width, out.address, size);
  for (let row = 0; row < rows; row++) {
    for (let slot = 0; slot < width; slot++)
      same(out.double(row * size + slot), vectors.double(row * width + slot));
    same(out.double(row * size + width), numbers.double(row));
  }
  numbers.setDouble(rows - 1, NaN);
  same(placeNumbers(numbers.address, rows, out.address, size), 1);
  out.expectIntact();
}

describe('matrices', () => {
  test('products, for each number of rows and of slots', () => {
    LENGTHS.forEach((length) => {
      checkProducts(length, 3);
      checkProducts(5, length);
    });
  });

  test('the scatter matrix, for each number of rows and of slots', () => {
    LENGTHS.forEach((length) => {
      checkScatter(length, 6);
      checkScatter(3, length);
    });
  });

  test('assembly, for each number of rows and of slots', () => {
    LENGTHS.forEach((length) => {
      checkAssembly(length, 2);
      checkAssembly(3, length);
    });
  });

  test('rotating rows of each even length', () => {
    LENGTHS.forEach((pairs) => {
      const a = randomDoubles(2 * pairs),
        b = randomDoubles(2 * pairs);
      const newA = a.copy(),
        newB = b.copy();
      rotateRows(newA.address, newB.address, 2 * pairs, 3, 4);
      for (let i = 0; i < 2 * pairs; i++) {
        same(newA.double(i), 3 * a.double(i) - 4 * b.double(i));
        same(newB.double(i), 4 * a.double(i) + 3 * b.double(i));
      }
      newA.expectIntact();
      newB.expectIntact();
    });
  });
});
