// How a class of stage lies in a folder that Spark saved. One reader and one writer work from these.
import { CinderError } from '../../base/errors.js';
import type { Warning } from '../../base/warnings.js';
import type { Params } from '../../ml/stage/param.js';
import type { Stage } from '../../ml/stage/stage.js';
import type { Budget } from '../columnar/budget.js';
import type { Columns, RowOf } from '../columnar/column-types.js';
import { damaged } from './files/damage.js';
import type { Metadata } from './metadata.js';

export type Values = Record<string, unknown>;
/** The columns of each Parquet folder, by its name: `data`, `treesMetadata`. */
export type Tables = Readonly<Record<string, Columns>>;
type RowsOf<T extends Tables> = { [K in keyof T]: RowOf<T[K]>[] };

/** A stage class's learnt values, as it keeps them. */
export type LearntBy<Class extends { prototype: { learnt: unknown } }> = Class['prototype']['learnt'];

/** What a stage's folder has beside its tables. */
interface Context {
  readonly saved: Metadata;
  /** The stages of its `pipelineModel` that we have a class for. */
  readonly inner: readonly Stage[];
  /** Pays for values that the tables do not hold. */
  readonly budget: Budget;
}

/** A folder that is about to be written. */
export interface Draft {
  /** After `org.apache.spark.ml.`. */
  readonly class: string;
  readonly uid: string;
  readonly paramMap?: Values;
  readonly defaultParamMap?: Values;
  /** The class's parameters, whose rules say which numbers are whole. */
  readonly declared?: Params;
  /** Other keys of the metadata. */
  readonly metadata?: Values;
  readonly warning?: Warning;
  readonly tables?: Tables;
  readonly rows?: Readonly<Record<string, readonly Values[]>>;
  /** The folders inside it, by their paths from it. */
  readonly inner?: readonly (readonly [string, Draft])[];
}

export interface Layout<T extends Tables = Tables, L = never> {
  /** Spark's class after `org.apache.spark.ml.`, such as `feature.IDFModel`. Ours has the last part as its name. */
  readonly class: string;
  /** A name that the class had before, in the same form. */
  readonly alias?: string;
  readonly tables?: T;
  /** In place of `tables`, where the columns are named after the stage's own. */
  tablesFor?(params: Values): T;
  /** The learnt values, from the one row of `data`. Without this or `fromRows`, they are that row. */
  fromRow?(row: RowOf<T['data']>, context: Context): Values;
  toRow?(learnt: L, stage: Stage): Partial<RowOf<T['data']>>;
  /** In place of `fromRow`, where there are more rows or tables. */
  fromRows?(rows: RowsOf<T>, context: Context): Values;
  toRows?(learnt: L, stage: Stage): { [K in keyof T]: Partial<RowOf<T[K]>>[] };
  /** Turns Spark's parameters, with the defaults that it saved, into ours. */
  toParams?(params: Values, saved: Metadata): Values;
  /** Parameters to write over those that are set. */
  toSparkParams?(learnt: L, stage: Stage): Values;
  /** Our parameters that Spark lacks, which are not written. */
  readonly ownParams?: readonly string[];
  /** Keys to write in the metadata beside the usual ones, such as `numFeatures`. */
  toMetadata?(learnt: L, stage: Stage): Values;
  /** What Spark needs to run the stage, and a folder cannot tell it. */
  warningFor?(stage: Stage): Warning | undefined;
  /** The stages of a pipeline that the model keeps in `pipelineModel`. */
  toInner?(learnt: L, stage: Stage): (Stage | Draft)[];
}

/** Gives the functions of a layout the types of its columns. Annotate the learnt values with `LearntBy`. */
export function layout<const T extends Tables, L = never>(definition: Layout<T, L>): Layout {
  return definition as unknown as Layout;
}

/** The row of a table that must have exactly one. */
export function onlyRow<Row>(rows: readonly Row[]): Row {
  if (rows.length === 1) return rows[0];
  throw new CinderError('INVALID_MODEL', `The data must have one row, but has ${rows.length}.`);
}

/** The items in the order of their indices, which must count up from 0. */
export function inOrder<T>(name: string, items: readonly T[], indexOf: (item: T) => number): T[] {
  const sorted = [...items].sort((a, b) => indexOf(a) - indexOf(b));
  if (sorted.every((item, i) => indexOf(item) === i)) return sorted;
  throw damaged(`The indices in ${name} do not count up from 0`);
}

/** Where a stage is: its index in each pipeline around it, outermost first. */
export type Position = readonly number[];

/** Such as `PCAModel, stage 2 of stage 0`. Indices count from 0, as in `stages` and in Spark's folder names. */
export function describeStage(name: string, position: Position): string {
  const places = position.map((index) => `stage ${index}`).reverse();
  return places.length > 0 ? `${name}, ${places.join(' of ')}` : name;
}

/** Spark pads the index to the width of the number of stages. */
export function stageFolderName(index: number, uids: readonly string[]): string {
  return `${String(index).padStart(String(uids.length).length, '0')}_${uids[index]}`;
}
