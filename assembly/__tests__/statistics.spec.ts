import {
  countPositiveDense,
  countPositiveSparse,
  extremesDense,
  extremesSparse,
  momentsDense,
  momentsSparse,
} from '../statistics';
import { Block, LENGTHS, randomDoubles, randomIndices, same } from './support';

function near(actual: f64, expected: f64): void {
  if (!(abs(actual - expected) <= 1e-12 * max(1, abs(expected)))) expect(actual).toBe(expected);
}

/** Feeds the values twice, so that the second call has totals to merge with. Without indices they are dense. */
function checkStatistics(count: i32, size: i32, indices: Block | null): void {
  const values = randomDoubles(count);
  const totals = new Array<Block>();
  for (let i = 0; i < 7; i++) totals.push(new Block(size * 8));
  const counts = totals[0],
    means = totals[1],
    squares = totals[2],
    positive = totals[3];
  const minima = totals[4],
    maxima = totals[5],
    stored = totals[6];
  const scratch = new Block(size * 16);
  for (let slot = 0; slot < size; slot++) {
    minima.setDouble(slot, Infinity);
    maxima.setDouble(slot, -Infinity);
  }
  for (let round = 0; round < 2; round++) {
    if (indices) {
      momentsSparse(values.address, indices.address, count, counts.address, means.address, squares.address);
      extremesSparse(values.address, indices.address, count, minima.address, maxima.address, stored.address);
      countPositiveSparse(values.address, indices.address, count, positive.address);
    } else {
      momentsDense(
        values.address,
        count / size,
        size,
        counts.address,
        means.address,
        squares.address,
        scratch.address,
      );
      extremesDense(values.address, count / size, size, minima.address, maxima.address);
      countPositiveDense(values.address, count / size, size, positive.address);
    }
  }

  for (let slot = 0; slot < size; slot++) {
    let seen: f64 = 0,
      sum: f64 = 0,
      sumOfSquares: f64 = 0,
      above: f64 = 0;
    let least: f64 = Infinity,
      most: f64 = -Infinity;
    for (let i = 0; i < count; i++) {
      if ((indices ? indices.int(i) : i % size) != slot) continue;
      const x = values.double(i);
      seen += 2;
      sum += 2 * x;
      sumOfSquares += 2 * x * x;
      if (x > 0) above += 2;
      least = min(least, x);
      most = max(most, x);
    }
    same(counts.double(slot), seen);
    near(means.double(slot), seen > 0 ? sum / seen : 0);
    near(squares.double(slot), seen > 0 ? (sumOfSquares * seen - sum * sum) / seen : 0);
    same(positive.double(slot), above);
    same(minima.double(slot), least);
    same(maxima.double(slot), most);
    if (indices) same(stored.double(slot), seen);
  }
  totals.forEach((block) => block.expectIntact());
  scratch.expectIntact();
}

describe('statistics', () => {
  test('dense rows of each length', () => {
    LENGTHS.forEach((size) => checkStatistics(5 * size, size, null));
  });

  test('each number of dense rows', () => {
    LENGTHS.forEach((rows) => checkStatistics(rows * 3, 3, null));
  });

  test('each count of sparse entries, where neighbours often share an index', () => {
    LENGTHS.forEach((count) => checkStatistics(count, 3, randomIndices(count, 3)));
  });
});
