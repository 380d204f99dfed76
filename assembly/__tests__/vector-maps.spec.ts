import { cosineRows, fourierTransform } from '../cosine-transform';
import { minHashRows } from '../min-hash';
import { expandRows } from '../polynomials';
import { markAbove } from '../thresholds';
import { Block, LENGTHS, randomBelow, randomDoubles, randomIndices, same } from './support';

const PRIME = 2038074743;

function checkMarks(count: i32, nanIsAbove: bool): void {
  const padded = (count + 7) & ~7;
  const values = randomDoubles(padded);
  values.setDouble(randomBelow(count), NaN);
  const out = new Block(padded);
  markAbove(values.address, count, 3, i32(nanIsAbove), out.address);
  for (let i = 0; i < count; i++)
    same<u8>(load<u8>(out.address + i), u8(isNaN(values.double(i)) ? nanIsAbove : values.double(i) > 3));
  out.expectIntact();
}

/** Offsets of one row, which do not start at 0. */
function oneRow(count: i32): Block {
  const offsets = new Block(8);
  offsets.setInt(0, 100);
  offsets.setInt(1, 100 + count);
  return offsets;
}

function checkMinHash(count: i32, isSparse: bool): void {
  const values = randomDoubles(count);
  values.setDouble(randomBelow(count), NaN);
  const indices = randomIndices(count, PRIME);
  const pairs = randomIndices(6, PRIME);
  pairs.setInt(0, PRIME - 1);
  pairs.setInt(1, PRIME - 1);
  const members = new Block(4 * (count + 4));
  const out = new Block(24);
  const offsets = isSparse ? oneRow(count).address : 0;
  same(
    minHashRows(
      values.address,
      indices.address,
      offsets,
      0,
      1,
      count,
      pairs.address,
      3,
      members.address,
      out.address,
    ),
    -1,
  );
  for (let table = 0; table < 3; table++) {
    let least: i64 = PRIME;
    for (let i = 0; i < count; i++) {
      const member = <i64>(isSparse ? indices.int(i) : i) + 1;
      if (values.double(i) != 0)
        least = min(least, (member * pairs.int(2 * table) + pairs.int(2 * table + 1)) % PRIME);
    }
    same(out.double(table), <f64>least);
  }
  members.expectIntact();
  out.expectIntact();
}

function setRun(runs: Block, run: i32, parent: i32, first: i32, count: i32, degreeLeft: i32): void {
  runs.setInt(4 * run, parent);
  runs.setInt(4 * run + 1, first);
  runs.setInt(4 * run + 2, count);
  runs.setInt(4 * run + 3, degreeLeft);
}

/** Where the products of a slot start, at degree 2. */
function startOf(slot: i32): i32 {
  return (slot * (slot + 3)) / 2;
}

function checkSquares(count: i32): void {
  const values = randomDoubles(count);
  const indices = new Block(4 * count);
  const runs = new Block(16 * (2 * count + 1));
  for (let i = 0; i < count; i++) {
    indices.setInt(i, 3 * i + 1);
    setRun(runs, 2 * i, -1, i, 1, 2);
    setRun(runs, 2 * i + 1, startOf(i), 0, i + 1, 1);
  }
  setRun(runs, 2 * count, -1, count, 0, 0);
  const products = new Block(8 * (startOf(count) + 3));
  const slots = new Block(4 * (startOf(count) + 3));
  expandRows(
    values.address,
    indices.address,
    oneRow(count).address,
    0,
    1,
    0,
    runs.address,
    products.address,
    slots.address,
  );
  for (let i = 0; i < count; i++) {
    same(products.double(startOf(i)), values.double(i));
    same(slots.int(startOf(i)), startOf(indices.int(i)));
    for (let j = 0; j <= i; j++) {
      same(products.double(startOf(i) + 1 + j), values.double(i) * values.double(j));
      same(slots.int(startOf(i) + 1 + j), startOf(indices.int(i)) + 1 + indices.int(j));
    }
  }
  products.expectIntact();
  slots.expectIntact();
}

function twiddlesFor(length: i32): Block {
  const twiddles = new Block(16 * length);
  for (let half = 1; half < length; half *= 2) {
    for (let j = 0; j < half; j++) {
      twiddles.setDouble(2 * (half + j), Math.cos((Math.PI * j) / half));
      twiddles.setDouble(2 * (half + j) + 1, -Math.sin((Math.PI * j) / half));
    }
  }
  return twiddles;
}

function checkFourier(length: i32): void {
  const given = randomDoubles(4 * length);
  const points = given.copy();
  fourierTransform(points.address, length, twiddlesFor(length).address);
  for (let k = 0; k < length; k++) {
    let place = 0;
    for (let bit = 1; bit < length; bit *= 2) place = 2 * place + i32((k & bit) != 0);
    for (let lane = 0; lane < 2; lane++) {
      let real: f64 = 0;
      let imaginary: f64 = 0;
      for (let i = 0; i < length; i++) {
        const angle = (-2 * Math.PI * ((i * k) % length)) / length;
        real +=
          given.double(4 * i + lane) * Math.cos(angle) - given.double(4 * i + 2 + lane) * Math.sin(angle);
        imaginary +=
          given.double(4 * i + lane) * Math.sin(angle) + given.double(4 * i + 2 + lane) * Math.cos(angle);
      }
      same(abs(points.double(4 * place + lane) - real) < 1e-11, true);
      same(abs(points.double(4 * place + 2 + lane) - imaginary) < 1e-11, true);
    }
  }
  points.expectIntact();
}

/** A flat filter convolves with a single spike, so all that is left to see is the places and weights. */
function checkConvolution(rows: i32, size: i32): void {
  const length = 256;
  const given = randomDoubles(rows * size);
  const values = given.copy();
  const places = new Block(8 * size);
  const weights = new Block(32 * size);
  for (let i = 0; i < size; i++) {
    places.setInt(i, i);
    places.setInt(size + i, size - 1 - i);
    weights.setDouble(2 * i + 1, 2);
    weights.setDouble(2 * (size + i) + 1, 3);
  }
  const filter = new Block(16 * length);
  for (let i = 0; i < length; i++) filter.setDouble(2 * i, 1.0 / length);
  const points = randomDoubles(4 * length);
  cosineRows(
    values.address,
    rows,
    size,
    places.address,
    weights.address,
    points.address,
    length,
    twiddlesFor(length).address,
    filter.address,
  );
  for (let i = 0; i < rows * size; i++)
    same(abs(values.double(i) + 6 * given.double(i + size - 1 - 2 * (i % size))) < 1e-11, true);
  values.expectIntact();
  points.expectIntact();
}

describe('vector maps', () => {
  test('marks for each count of values', () => {
    LENGTHS.forEach((count) => {
      checkMarks(count, false);
      checkMarks(count, true);
    });
  });

  test('MinHash of dense and sparse rows of each length', () => {
    LENGTHS.forEach((count) => {
      checkMinHash(count, false);
      checkMinHash(count, true);
    });
  });

  test('MinHash gives the first row that is all zeros', () => {
    const values = new Block(48);
    values.setDouble(1, 1);
    const pair = randomIndices(2, PRIME);
    same(
      minHashRows(
        values.address,
        0,
        0,
        0,
        3,
        2,
        pair.address,
        1,
        new Block(24).address,
        new Block(24).address,
      ),
      1,
    );
  });

  test('products of rows of each length', () => {
    LENGTHS.forEach((count) => checkSquares(count));
  });

  test('Fourier transforms of each power of two', () => {
    for (let length = 1; length <= 128; length *= 2) checkFourier(length);
  });

  test('convolutions of odd and even numbers of rows of each length', () => {
    LENGTHS.forEach((size) => {
      for (let rows = 1; rows <= 3; rows++) checkConvolution(rows, size);
    });
  });
});
