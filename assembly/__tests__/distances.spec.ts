import { squaredDistances } from '../distances';
import { Block, LENGTHS, randomDoubles, same } from './support';

function checkDistances(rows: i32, size: i32): void {
  const matrix = randomDoubles(rows * size);
  const centre = randomDoubles(size);
  const weights = randomDoubles(size);
  const out = new Block(rows * 16);
  squaredDistances(matrix.address, rows, size, centre.address, weights.address, out.address + 8, 2);
  for (let row = 0; row < rows; row++) {
    let sum: f64 = 0;
    for (let slot = 0; slot < size; slot++) {
      const difference = matrix.double(row * size + slot) - centre.double(slot);
      sum += difference * difference * weights.double(slot);
    }
    same<f64>(out.double(2 * row), 0);
    expect<f64>(out.double(2 * row + 1)).toBe(sum);
  }
  out.expectIntact();
}

describe('squaredDistances', () => {
  it('agrees with a plain loop at every size, for odd and even numbers of rows', () => {
    for (let i = 0; i < LENGTHS.length; i++)
      for (let rows = 1; rows <= 5; rows++) checkDistances(rows, LENGTHS[i]);
  });
});
