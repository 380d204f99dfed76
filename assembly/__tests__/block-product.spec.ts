import { addBlockProduct, blockWeights } from '../block-product';
import { Block, LENGTHS, randomDoubles, same } from './support';

function placeOf(vector: i32, slot: i32): i32 {
  return (slot >> 1) * 8 + 2 * vector + (slot & 1);
}

function checkProduct(rows: i32, size: i32): void {
  const padded = (size + 3) & ~3;
  const values = randomDoubles(rows * size + 3);
  const centre = randomDoubles(padded);
  const vectors = randomDoubles(4 * padded);
  for (let slot = size; slot < padded; slot++)
    for (let vector = 0; vector < 4; vector++) vectors.setDouble(placeOf(vector, slot), 0);
  const weights = new Block(rows * 32);
  const products = randomDoubles(4 * padded);
  const expected = products.copy();
  blockWeights(values.address, rows, size, centre.address, vectors.address, weights.address);
  addBlockProduct(values.address, rows, size, centre.address, weights.address, products.address);

  for (let vector = 0; vector < 4; vector++) {
    for (let row = 0; row < rows; row++) {
      let weight: f64 = 0;
      for (let slot = 0; slot < size; slot++)
        weight +=
          (values.double(row * size + slot) - centre.double(slot)) * vectors.double(placeOf(vector, slot));
      same(weights.double(4 * row + vector), weight);
      for (let slot = 0; slot < size; slot++) {
        const at = placeOf(vector, slot);
        expected.setDouble(
          at,
          expected.double(at) + weight * (values.double(row * size + slot) - centre.double(slot)),
        );
      }
    }
    for (let slot = 0; slot < size; slot++)
      same(products.double(placeOf(vector, slot)), expected.double(placeOf(vector, slot)));
  }
  weights.expectIntact();
  products.expectIntact();
}

describe('block product', () => {
  test('each size', () => {
    LENGTHS.forEach((size) => checkProduct(6, size));
  });

  test('each count of rows', () => {
    LENGTHS.forEach((pairs) => checkProduct(2 * pairs, 5));
  });
});
