// The usual kinds of fit: on one column of vectors, and on each of several columns apart.
import { CinderError, within } from '../../base/errors.js';
import { checkDenseSize } from '../../base/limits.js';
import type { VectorRows } from '../../base/typed-arrays.js';
import type { Column } from '../../columns/column.js';
import type { VectorColumn } from '../../columns/vector-column.js';
import { type Learner, learner } from '../../exec/fit/learner.js';
import type { Planner } from '../../plan/planner.js';
import { checkNoNull } from '../../plan/step.js';
import { type Accumulator, mapBatch, zip } from '../../stats/accumulator.js';
import type { Field } from '../../types/field.js';
import type { ColumnPair } from './column-pairs.js';

export function noRows(): CinderError {
  return new CinderError('EMPTY_INPUT', 'There are no rows to fit on.');
}

function checkVectors(column: VectorColumn, size: number | undefined): void {
  checkNoNull(column);
  if (size === 0)
    throw new CinderError('EMPTY_INPUT', 'The vectors have size 0, so there is nothing to learn.');
  checkDenseSize(size!);
  const row = column.firstOfOtherSize(size!);
  if (row < 0) return;
  const reason = `The vector has size ${column.sizeAt(row)}, but the first has size ${size}. VectorSizeHint can drop such rows.`;
  throw new CinderError('SIZE_MISMATCH', reason, { row });
}

/** Starts an accumulator once the first vector has shown their size. There must be one, no null, and one size above 0. */
export function onVectors<Result, Rest extends Column[] = []>(
  start: (size: number) => Accumulator<[VectorRows, ...Rest], Result>,
  column: string,
): Accumulator<[VectorColumn, ...Rest], Result> {
  let started: ReturnType<typeof start> | undefined;
  let size: number | undefined;
  return {
    add: ([vectors, ...rest]) =>
      within({ column }, () => {
        size ??= vectors.firstSize();
        checkVectors(vectors, size);
        (started ??= start(size!)).add([vectors.matrix, ...(rest as Rest)]);
      }),
    endPass: () => started?.endPass?.() ?? false,
    finish() {
      if (!started) throw noRows();
      return started.finish();
    },
  };
}

/** A fit on one column of vectors, whose model adds one column. */
export function vectorLearner<Result>(
  planner: Planner,
  { inputCol, outputCol }: ColumnPair,
  start: (size: number) => Accumulator<VectorRows, Result>,
): Learner<Result> {
  return learner({
    inputs: [planner.vectors(inputCol)],
    outputs: [outputCol],
    accumulator: onVectors((size) => mapBatch(start(size), ([matrix]: [VectorRows]) => matrix), inputCol),
  });
}

/** An accumulator for each input, whose errors name that column. */
export function onEachColumn<Batch, Result>(
  inputs: readonly Field[],
  start: (position: number) => Accumulator<Batch, Result>,
): Accumulator<Batch[], Result[]> {
  const parts = inputs.map(({ name: column }, position): Accumulator<Batch, Result> => {
    const inner = start(position);
    return {
      add: (batch) => within({ column }, () => inner.add(batch)),
      endPass: () => inner.endPass?.() ?? false,
      finish: () => within({ column }, () => inner.finish()),
    };
  });
  return zip(parts);
}
