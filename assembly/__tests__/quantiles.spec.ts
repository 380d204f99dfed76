import { countSigns, selectRanks, filterBracket } from '../quantiles';
import { Block, LENGTHS, randomBelow, randomDoubles, same } from './support';

function withOddValues(count: i32): Block {
  const odd: f64[] = [NaN, -NaN, -0.0, Infinity, -Infinity];
  const values = randomDoubles(count);
  for (let i = 0; i < count; i++) if (randomBelow(4) == 0) values.setDouble(i, odd[randomBelow(odd.length)]);
  return values;
}

function checkSigns(count: i32): void {
  const values = withOddValues(count);
  const totals = new Block(16);
  totals.setDouble(0, 100);
  countSigns(values.address, count, totals.address);
  let present = 100;
  let negative = 0;
  for (let i = 0; i < count; i++) {
    present += i32(!isNaN(values.double(i)));
    negative += i32(values.double(i) < 0 || 1 / values.double(i) < 0);
  }
  same<f64>(totals.double(0), present);
  same<f64>(totals.double(1), negative);
  totals.expectIntact();
}

function checkSift(count: i32, low: f64, high: f64): void {
  const values = withOddValues(count);
  const survivors = new Block(count * 8);
  const totals = new Block(24);
  const notes = new Block(((count + 31) >> 5) * 8);
  const kept = filterBracket(
    values.address,
    count,
    low,
    high,
    survivors.address,
    totals.address,
    notes.address,
  );
  notes.expectIntact();
  const expected: f64[] = [0, 0, 0];
  let inside = 0;
  for (let i = 0; i < count; i++) {
    const value = values.double(i);
    if (value < low) expected[0] += 1;
    if (value <= low) expected[1] += 1;
    if (value <= high) expected[2] += 1;
    if (value > low && value < high) same(survivors.double(inside++), value);
  }
  same(kept, inside);
  for (let i = 0; i < 3; i++) same(totals.double(i), expected[i]);
  survivors.expectIntact();
  totals.expectIntact();
}

function checkSelection(count: i32, step: i32): void {
  const values = randomDoubles(count);
  const sorted = new Float64Array(count);
  for (let i = 0; i < count; i++) sorted[i] = values.double(i);
  sorted.sort();
  const rankCount = (count + step - 1) / step;
  const ranks = new Block(rankCount * 4);
  for (let i = 0; i < rankCount; i++) ranks.setInt(i, min(count - 1, i * step + randomBelow(step)));
  selectRanks(values.address, 0, count, ranks.address, rankCount);
  for (let i = 0; i < rankCount; i++) same(values.double(ranks.int(i)), sorted[ranks.int(i)]);
  values.expectIntact();
}

describe('quantiles', () => {
  test('counts numbers and signs', () => {
    for (let i = 0; i < LENGTHS.length; i++) checkSigns(LENGTHS[i]);
  });

  test('sifts a bracket that is narrow, empty or unbounded', () => {
    for (let i = 0; i < LENGTHS.length; i++) {
      checkSift(LENGTHS[i], -5, 7);
      checkSift(LENGTHS[i], 0, 0);
      checkSift(LENGTHS[i], -Infinity, Infinity);
    }
  });

  test('selects one rank, some or all', () => {
    for (let i = 0; i < LENGTHS.length; i++) {
      checkSelection(LENGTHS[i], LENGTHS[i]);
      checkSelection(LENGTHS[i], 7);
      checkSelection(LENGTHS[i], 1);
    }
  });
});
