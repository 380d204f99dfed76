import { squaredDistances } from '../distances';
import { Block, LENGTHS, randomDoubles, randomFractions, same } from './support';

function checkDistances(rows: i32, size: i32, divides: bool): void {
  const matrix = randomFractions(rows * size);
  const centre = randomDoubles(size);
  const variances = randomFractions(size);
  const divisors: usize = divides ? variances.address : 0;
  const out = new Block(rows * 16);
  squaredDistances(matrix.address, rows, size, centre.address, divisors, out.address + 8, 2);
  for (let row = 0; row < rows; row++) {
    let sum: f64 = 0;
    for (let slot = 0; slot < size; slot++) {
      const difference = matrix.double(row * size + slot) - centre.double(slot);
      sum += (difference * difference) / (divides ? variances.double(slot) : 1);
    }
    same<f64>(out.double(2 * row), 0);
    expect<f64>(out.double(2 * row + 1)).toBe(sum);
  }
  out.expectIntact();
}

describe('squaredDistances', () => {
  it('gives the bits of a plain loop at every size and number of rows', () => {
    for (let i = 0; i < LENGTHS.length; i++)
      for (let rows = 1; rows <= 9; rows++) {
        checkDistances(rows, LENGTHS[i], false);
        checkDistances(rows, LENGTHS[i], true);
      }
  });
});
