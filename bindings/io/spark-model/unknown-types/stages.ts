// Where a stage other than SQL depends on the type of a number, and where it passes that type on.
import { quote } from '../../../base/errors.js';
import { formatDouble, formatFloat } from '../../../base/format-number.js';
import { Binarizer } from '../../../ml/features/bucketing/binarizer.js';
import { Bucketizer } from '../../../ml/features/bucketing/bucketizer.js';
import { FeatureHasher } from '../../../ml/features/categorical/feature-hasher.js';
import { labelsByValue } from '../../../ml/features/categorical/labels-by-value.js';
import { StringIndexerModel } from '../../../ml/features/categorical/string-indexer.js';
import { VectorIndexerModel } from '../../../ml/features/categorical/vector-indexer.js';
import { fittedPositions } from '../../../ml/features/cleaning/by-column.js';
import { ImputerModel } from '../../../ml/features/cleaning/imputer.js';
import { RFormulaModel } from '../../../ml/features/formula/r-formula.js';
import { HashingTF } from '../../../ml/features/text/hashing-tf.js';
import { VectorAssembler } from '../../../ml/features/vectors/vector-assembler.js';
import { columnPairs, valueForEach } from '../../../ml/stage/column-pairs.js';
import type { Transformer } from '../../../ml/stage/transformer.js';
import { type Doubts, type Flow, originsOf, settled, typeVaries } from './flow.js';

/** The columns as they come to a stage. */
export interface Columns {
  readonly doubts: Doubts;
  has(name: string): boolean;
  flowOf(name: string): Flow;
  /** The slots that a column takes in an assembled vector, if that is known. */
  widthOf(name: string): number | undefined;
}

export type Made = [name: string, flow: Flow][];

/** Whether a test gives one answer for the number that a user writes, and another for the float nearest to `bound`. */
function partsFloats(bound: number, test: (value: number) => boolean): boolean {
  const float = Math.fround(bound);
  return (
    Number.isFinite(float) && !Number.isInteger(bound) && test(Number(formatFloat(float))) !== test(float)
  );
}

/** Whether a value is a float that a user writes with fewer digits, as 0.699999988079071 is. */
const isWidenedFloat = (value: number): boolean =>
  Math.fround(value) === value && partsFloats(value, (each) => each === value);

function doubtFloats(
  { doubts }: Columns,
  flow: Flow | undefined,
  what: string,
  bound: number | undefined,
): void {
  if (flow?.mayBeFloat && bound !== undefined)
    doubts.raise(
      flow,
      `a float and a double with the same digits compare differently with ${what} ${formatDouble(bound)}`,
    );
}

function bucketizer(stage: Bucketizer, columns: Columns): void {
  const { splits, splitsArray = splits && [splits] } = stage.params;
  // A discretizer's splits are values of its column, so one that is no float shows that the column was none.
  const areValues = /^quantileDiscretizer/i.test(stage.uid);
  columnPairs(stage).forEach(({ inputCol }, i) => {
    const all = splitsArray?.[i] ?? [];
    if (areValues && all.some((split) => Math.fround(split) !== split)) return;
    const parting = all.find((split, at) =>
      partsFloats(split, (value) => (at < all.length - 1 ? value >= split : value > split)),
    );
    doubtFloats(columns, columns.flowOf(inputCol), 'the split', parting);
  });
}

function binarizer(stage: Binarizer, columns: Columns): void {
  const pairs = columnPairs(stage);
  valueForEach(stage, pairs.length, 'threshold', 'thresholds').forEach((threshold, i) => {
    if (partsFloats(threshold, (value) => value > threshold))
      doubtFloats(columns, columns.flowOf(pairs[i].inputCol), 'the threshold', threshold);
  });
}

function imputer(stage: ImputerModel, columns: Columns): Made {
  const { strategy, missingValue } = stage.params;
  const positionOf = fittedPositions(stage.learnt.columns);
  return columnPairs(stage).map(({ inputCol, outputCol }) => {
    const [flow, surrogate] = [columns.flowOf(inputCol), stage.learnt.surrogates[positionOf(inputCol)]];
    const fitsAll = Number.isInteger(surrogate) && Math.fround(surrogate) === surrogate;
    // A median or a mode is one of the column's own values.
    if (strategy === 'mean' && typeVaries(flow) && !fitsAll)
      columns.doubts.raise(flow, `Spark casts the mean, ${formatDouble(surrogate)}, to that type`);
    if (partsFloats(missingValue, (value) => value === missingValue))
      doubtFloats(columns, flow, 'missingValue', missingValue);
    return [outputCol, flow];
  });
}

/** Labels match numbers by value, so they matter only as they show what their column held. */
function indexed(name: string, labels: readonly string[], columns: Columns): void {
  const flow = columns.flowOf(name);
  if (flow.origins === undefined) return;
  if (flow.types[0] === 'string') {
    if (
      flow.guessesWords &&
      labels.length > 0 &&
      labels.every((label) => /^-?(0|[1-9]\d*)(\.\d+)?$/.test(label))
    )
      columns.doubts.insist(
        flow,
        'its labels are the text of numbers, which is 1 for an int and 1.0 for a double',
      );
    // The text of a number would have left digits.
    if (labels.length > 0 && !labels.some((label) => /\d/.test(label))) columns.doubts.clear(flow);
    return;
  }
  if (labels.some((label) => Number.isNaN(Number(label)) && label !== 'NaN')) columns.doubts.clear(flow);
  doubtFloats(columns, flow, 'the label', labels.map(Number).find(isWidenedFloat));
  const padded = typeof flow.origins !== 'string' && labels.find((label) => /^-?\d+\.\d+0$/.test(label));
  if (padded)
    columns.doubts.raise(flow, `the label ${quote(padded)} is a decimal, which SQL rounds to its own digits`);
  const positionOf = labelsByValue(labels);
  const second = labels.find(
    (label, position) => /\d/.test(label) && (positionOf(label) ?? position) < position,
  );
  if (second !== undefined)
    columns.doubts.insist(
      flow,
      `the labels ${quote(labels[positionOf(second)!])} and ${quote(second)} spell one number`,
    );
}

function assembler({ params }: VectorAssembler, columns: Columns): Made {
  const flows = params.inputCols.map((name) => columns.flowOf(name));
  const slots = new Map<number, Flow>();
  let slot = 0;
  flows.forEach((flow, i) => {
    if (flow.mayBeFloat && flow.types[0] !== 'vector') slots.set(slot, flow);
    slot += columns.widthOf(params.inputCols[i]) ?? NaN;
  });
  const origins = originsOf(flows.filter(({ mayBeFloat }) => mayBeFloat));
  return [[params.outputCol, { ...settled('vector'), origins, mayBeFloat: origins !== undefined, slots }]];
}

function vectorIndexer({ params, learnt }: VectorIndexerModel, columns: Columns): void {
  const { slots } = columns.flowOf(params.inputCol);
  learnt.categories.forEach((categories, slot) => {
    doubtFloats(columns, slots?.get(slot), 'the category', categories?.find(isWidenedFloat));
  });
}

function hashed(name: string, columns: Columns, reason: string): void {
  const flow = columns.flowOf(name);
  if (typeVaries(flow)) columns.doubts.raise(flow, reason);
}

/** Raises a stage's doubts, and gives the flows of those of its outputs that have origins. */
export function flowsOfStage(stage: Transformer, columns: Columns): Made {
  if (stage instanceof ImputerModel) return imputer(stage, columns);
  if (stage instanceof VectorAssembler) return assembler(stage, columns);
  if (stage instanceof Bucketizer) bucketizer(stage, columns);
  else if (stage instanceof Binarizer) binarizer(stage, columns);
  else if (stage instanceof VectorIndexerModel) vectorIndexer(stage, columns);
  else if (stage instanceof HashingTF)
    hashed(stage.params.inputCol, columns, 'terms that are numbers are hashed by their type');
  else if (stage instanceof FeatureHasher) {
    const inputs = new Set(stage.params.inputCols);
    for (const name of stage.params.categoricalCols?.filter((each) => inputs.has(each)) ?? [])
      hashed(name, columns, 'a category is hashed as text, which is 1 for an int and 1.0 for a double');
  } else if (stage instanceof StringIndexerModel)
    columnPairs(stage).forEach(({ inputCol }, i) => indexed(inputCol, stage.labelsArray[i] ?? [], columns));
  else if (stage instanceof RFormulaModel) {
    const { textColumns, label, responseLabels } = stage.learnt;
    for (const { name, labels } of textColumns) indexed(name, labels, columns);
    if (responseLabels) indexed(label, responseLabels, columns);
  }
  return [];
}
