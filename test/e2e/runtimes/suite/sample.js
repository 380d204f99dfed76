import { assertSame } from '../../../support/compare.js';

export const CSV = 'x,word\n1,é😀\n2,b\n3,é😀\n';

export const pipelineOf = ({ Pipeline, StandardScaler, StringIndexer, VectorAssembler }) =>
  new Pipeline({
    stages: [
      new StringIndexer({ inputCol: 'word', outputCol: 'index' }),
      new VectorAssembler({ inputCols: ['x'], outputCol: 'raw' }),
      new StandardScaler({ inputCol: 'raw', outputCol: 'scaled', withMean: true }),
    ],
  });

/** Asserts that a model does what `pipelineOf` learns from `CSV`. */
export function assertFitted(model) {
  const { index, scaled } = model.transformRow({ x: 5, word: 'b' });
  assertSame([index, scaled.toArray()], [1, [3]]);
}

/** Asserts that a table is this core's, and holds `CSV`. */
export function assertSample(core, frame) {
  assertSame(frame instanceof core.DataFrame, true, {}, 'instanceof DataFrame');
  assertSame(frame.column('x').toArray(), [1, 2, 3]);
  assertSame(frame.column('word').toArray(), ['é😀', 'b', 'é😀']);
}

/** Asserts that `action` fails with this core's CinderError. */
export async function assertRefuses(core, action, code) {
  const error = await (async () => action())().then(
    () => null,
    (thrown) => thrown,
  );
  assertSame([error instanceof core.CinderError, error?.code], [true, code], {}, String(error));
}
