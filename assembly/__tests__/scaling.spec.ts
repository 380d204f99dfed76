import { normalize } from '../norms';
import { rowStart } from '../rows';
import { affineDense, affineSparse, scaleDense, scaleSparse } from '../scaling';
import {
  Block,
  LENGTHS,
  randomDoubles,
  randomFractions,
  randomIndices,
  randomOffsets,
  same,
} from './support';

const ROWS = 3;

function checkScaling(count: i32, size: i32, indices: Block | null): void {
  const given = randomDoubles(count);
  const shift = randomDoubles(size);
  const scale = randomDoubles(size);
  const offset = randomDoubles(size);
  const mapped = given.copy();
  const scaled = given.copy();
  if (indices) {
    affineSparse(mapped.address, indices.address, count, shift.address, scale.address, offset.address, 0);
    scaleSparse(scaled.address, indices.address, count, scale.address);
  } else {
    affineDense(mapped.address, count / size, size, shift.address, scale.address, offset.address, 0);
    scaleDense(scaled.address, count / size, size, scale.address);
  }
  for (let i = 0; i < count; i++) {
    const slot = indices ? indices.int(i) : i % size;
    same(mapped.double(i), (given.double(i) - shift.double(slot)) * scale.double(slot) + offset.double(slot));
    same(scaled.double(i), given.double(i) * scale.double(slot));
  }
  mapped.expectIntact();
  scaled.expectIntact();
}

function checkNorm(rows: i32, size: i32, offsets: usize, p: f64): void {
  const given = randomFractions(rowStart(offsets, size, rows));
  for (let i = 0; i < given.bytes / 8; i += 3) given.setDouble(i, i % 2 ? -given.double(i) : 0);
  const result = given.copy();
  normalize(result.address, rows, size, offsets, p);
  for (let row = 0; row < rows; row++) {
    const start = rowStart(offsets, size, row);
    const end = rowStart(offsets, size, row + 1);
    let norm: f64 = 0;
    for (let i = start; i < end; i++) {
      const magnitude = abs(given.double(i));
      norm = p == Infinity ? max(norm, magnitude) : norm + (p == 1 ? magnitude : magnitude * magnitude);
    }
    if (p == 2) norm = sqrt(norm);
    for (let i = start; i < end; i++) same(result.double(i), norm == 0 ? 0 : given.double(i) / norm);
  }
  result.expectIntact();
}

describe('scaling', () => {
  test('dense rows of each length', () => {
    LENGTHS.forEach((size) => checkScaling(ROWS * size, size, null));
  });

  test('each count of sparse entries', () => {
    LENGTHS.forEach((count) => checkScaling(count, 5, randomIndices(count, 5)));
  });

  test('a pinned slot gives its offset for anything but NaN', () => {
    const values = new Block(24);
    values.setDouble(0, Infinity);
    values.setDouble(1, NaN);
    values.setDouble(2, -Infinity);
    const zeros = new Block(24);
    const offset = randomDoubles(3);
    affineDense(values.address, 1, 3, zeros.address, zeros.address, offset.address, 1);
    expect(values.double(0)).toBe(offset.double(0));
    expect(values.double(1)).toBeNaN();
    expect(values.double(2)).toBe(offset.double(2));
  });

  test('each norm of dense and sparse rows has the bits of a plain loop', () => {
    const powers: f64[] = [1, 2, Infinity];
    for (let i = 0; i < LENGTHS.length; i++) {
      for (let rows = 1; rows <= 5; rows++) {
        for (let j = 0; j < powers.length; j++) {
          checkNorm(rows, LENGTHS[i], 0, powers[j]);
          checkNorm(rows, LENGTHS[i], randomOffsets(rows, LENGTHS[i]).address, powers[j]);
        }
      }
    }
  });
});
