import { projectDense, projectSparse } from '../projection';
import { rowStart } from '../rows';
import { Block, LENGTHS, randomFractions, randomIndices, randomOffsets, same } from './support';

function checkProjection(rows: i32, size: i32, count: i32, isSparse: bool): void {
  const offsets: usize = isSparse ? randomOffsets(rows, size).address : 0;
  const entries = rowStart(offsets, size, rows);
  const values = randomFractions(entries);
  const indices = randomIndices(entries, size);
  const directions = randomFractions(count * size);
  const out = new Block(rows * count * 8);
  if (isSparse)
    projectSparse(
      values.address,
      indices.address,
      offsets,
      rows,
      size,
      directions.address,
      count,
      out.address,
    );
  else projectDense(values.address, rows, size, directions.address, count, out.address);
  for (let row = 0; row < rows; row++) {
    for (let direction = 0; direction < count; direction++) {
      let sum: f64 = 0;
      for (let i = rowStart(offsets, size, row); i < rowStart(offsets, size, row + 1); i++)
        sum +=
          values.double(i) * directions.double(direction * size + (isSparse ? indices.int(i) : i % size));
      same(out.double(row * count + direction), sum);
    }
  }
  out.expectIntact();
}

function checkEveryTile(isSparse: bool): void {
  for (let i = 0; i < LENGTHS.length; i++) {
    for (let rows = 1; rows <= 9; rows++)
      for (let count = 1; count <= 9; count++) checkProjection(rows, LENGTHS[i], count, isSparse);
  }
}

describe('a projection has the bits of a plain loop', () => {
  test('for dense rows', () => {
    checkEveryTile(false);
  });

  test('for sparse rows', () => {
    checkEveryTile(true);
  });
});
