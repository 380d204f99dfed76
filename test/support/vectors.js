// Tables with one vector column, `x`, and what a stage makes of it in `y`.
import { DataFrame, Vectors } from 'cinderml';
import { assertSame, BITS } from './compare.js';
import { plain } from './library.js';

export const xy = { inputCol: 'x', outputCol: 'y' };

export const tableOf = (vectors) =>
  DataFrame.fromRows(
    vectors.map((x) => ({ x })),
    { x: 'vector' },
  );

export const outputOf = (stage, frame) => stage.transform(frame).column('y').toArray();

/** A sparse vector with up to `most` normal values. */
export function randomSparse(random, size, most) {
  const drawn = new Set(Array.from({ length: 1 + random.below(most) }, () => random.below(size)));
  const indices = [...drawn].sort((a, b) => a - b);
  return Vectors.sparse(size, indices, indices.map(random.normal));
}

/** Asserts that a table, which goes through the kernels, gives the bits that its rows give one by one. */
export function assertPathsAgree(stage, vectors) {
  const byRow = vectors.map((x) => stage.transformRow({ x }).y);
  assertSame(plain(outputOf(stage, tableOf(vectors))), plain(byRow), BITS);
}
