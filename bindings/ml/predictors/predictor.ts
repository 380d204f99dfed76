import { locate } from '../../base/cinder-error.js';
import type { Floats } from '../../base/layouts.js';
import { checkAllocation, checkDenseSize } from '../../base/sizes.js';
import { type Rules, text } from '../../base/validation.js';
import { NumberColumn } from '../../columns/number-column.js';
import { VectorColumn } from '../../columns/vector-column.js';
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { rowsOfSize, wrongSize } from '../../linalg/vector-map.js';
import type { Planner } from '../../plan/planner.js';
import type { Field } from '../../types/field.js';
import { copyRange, DenseVector, toVector, type Vector, type VectorLike } from '../../types/vector.js';
import { define } from '../stage/define.js';
import { type Learnt, Model } from '../stage/model.js';
import { type Accessors, columnName, type Params, withDefault } from '../stage/param.js';
import { revision, type StageState } from '../stage/stage.js';
import type { Scores } from './scores.js';

export const predictorParams = {
  /** The vector column to score. */
  featuresCol: withDefault(columnName, 'features'),
  /** The column that training took its labels from. Scoring does not read it. */
  labelCol: withDefault(text, 'label'),
  /** The column of predictions, or '' for none. */
  predictionCol: withDefault(text, 'prediction'),
};

/** @internal A column that a predictor adds, unless its name is empty. */
export interface Output {
  readonly field: Field;
  readonly scores: Scores;
  /** An earlier output that the scores take instead of the features. */
  readonly from?: string;
}

/** @internal All that a predictor computes, for its present parameters. */
export interface Scoring {
  readonly outputs: readonly Output[];
  /** For the methods that take one vector. */
  readonly prediction: Scores;
  readonly raw?: Scores;
  readonly probability?: Scores;
  readonly leaves?: Scores;
}

type Score = Exclude<keyof Scoring, 'outputs'>;

/** @internal */
export function numberOutput(name: string, scores: Scores, categories?: number): Output {
  const attribute = categories ? ({ kind: 'nominal', categories } as const) : ({ kind: 'numeric' } as const);
  return { field: { name, type: 'double', attribute }, scores };
}

/** @internal */
export function vectorOutput(name: string, scores: Scores, slots?: Field['slots']): Output {
  const size = scores.width;
  return { field: { name, type: 'vector', size, firstSize: size, slots, keepsStorage: true }, scores };
}

/** @internal */
export function regression(predictionCol: string, prediction: Scores): Scoring {
  return { outputs: [numberOutput(predictionCol, prediction)], prediction };
}

function scoreVector(scores: Scores, vector: Vector): Floats {
  const { inputSize } = scores;
  if (inputSize !== undefined && vector.size !== inputSize) throw wrongSize(vector.size, inputSize);
  return scores.vector(vector);
}

/** Even a lone prediction is made from a score for each of `numClasses`. */
function planOutput(planner: Planner, input: string, { field, scores }: Output, numClasses = 1): Field {
  const { inputSize, width } = scores;
  const { type } = field;
  return planner.map(planner.vectors(input), field, {
    cell:
      type === 'vector'
        ? (vector) => new DenseVector(copyRange(scoreVector(scores, vector)))
        : (vector) => scoreVector(scores, vector)[0],
    column(column) {
      const matrix = inputSize === undefined ? column.matrix : rowsOfSize(column, inputSize);
      checkAllocation(
        'The scores',
        column.length * Math.max(width, numClasses) * 8,
        matrix.values.length * 8,
      );
      const values = column.sizes ? undefined : scores.rows(matrix);
      if (!values) return undefined;
      if (type === 'vector') return new VectorColumn({ rows: matrix.rows, size: width, values });
      return type === 'int'
        ? new NumberColumn(type, new Int32Array(values))
        : new NumberColumn('double', values);
    },
  });
}

/** A model that Spark trained, which scores vectors. */
export abstract class Predictor<P extends Params = Params, L extends Rules = Rules> extends Model<P, L> {
  #cache?: { revision: number; scoring: Scoring };
  #kept = new Map<string, unknown>();

  /** @internal */
  constructor(settings?: unknown, state?: StageState) {
    super(settings, state);
    this.reporting(() => {
      checkDenseSize(Math.max(this.slotsRead(), this.#numClasses ?? 0));
      this.checkParams();
    });
  }

  /** The prediction for one vector. No column names are needed. */
  predict(features: VectorLike): number {
    return this.score('prediction', features)[0];
  }

  /** @internal */
  protected abstract scoring(): Scoring;

  /** @internal How many of a vector's slots it keeps a number for. */
  protected slotsRead(): number {
    return (this as { numFeatures?: number }).numFeatures!;
  }

  /** @internal Throws if the parameters do not suit each other or the learnt values. */
  protected checkParams(): void {}

  /** @internal A parameter that a new value of this one takes the place of. */
  protected displacedBy?(name: string): string | undefined;

  /** @internal A value that does not suit the model is refused, and leaves it as it was. */
  override change(name: string, value: unknown): this {
    const settings: Record<string, unknown> = this.settings;
    const before = { ...settings };
    super.change(name, value);
    delete settings[this.displacedBy?.(name) ?? ''];
    try {
      this.reporting(() => this.checkParams());
    } catch (error) {
      delete settings[name];
      Object.assign(settings, before);
      throw error;
    }
    return this;
  }

  /** @internal Makes something from the learnt values once, on first use. */
  protected kept<T>(name: string, make: () => T): T {
    if (!this.#kept.has(name)) this.#kept.set(name, this.reporting(make));
    return this.#kept.get(name) as T;
  }

  /** @internal Spark's form of a matrix that is kept row by row. */
  protected matrix(name: string, values: Float64Array, rows: number): DenseMatrix {
    const size = rows && values.length / rows;
    const at = (_: number, i: number): number => values[(i % rows) * size + Math.floor(i / rows)];
    return this.kept(name, () => new DenseMatrix(rows, size, values.map(at)));
  }

  /** @internal The next call overwrites the result. */
  protected score(name: Score, features: VectorLike): Floats {
    try {
      return scoreVector(this.#scoring()[name]!, toVector(features));
    } catch (error) {
      throw locate(error, { source: this.kind.name });
    }
  }

  /** @internal */
  protected scoreAsVector(name: Score, features: VectorLike): DenseVector {
    return new DenseVector(copyRange(this.score(name, features)));
  }

  /** @internal */
  protected plan(planner: Planner): void {
    const featuresCol = this.read('featuresCol') as string;
    // Spark checks the column even if every output is off.
    planner.vectors(featuresCol);
    for (const output of this.#scoring().outputs)
      if (output.field.name)
        planner.add(planOutput(planner, output.from ?? featuresCol, output, this.#numClasses));
  }

  get #numClasses(): number | undefined {
    return (this as { numClasses?: number }).numClasses;
  }

  #scoring(): Scoring {
    if (this.#cache?.revision !== revision()) this.#cache = { revision: revision(), scoring: this.scoring() };
    return this.#cache.scoring;
  }
}

/** A class of predictor. Instances come from `readSparkModel` and `fromJSON`. */
export type Trained<Instance> = abstract new (unusable: never) => Instance;

/** Like `model`, on a base of one's choice. */
export function predictor<Base, P extends Params, L extends Rules>(
  BaseClass: Trained<Base>,
  name: string,
  params: P,
  learnt: L,
  fault: (learnt: Learnt<L>) => string | false,
): Trained<Base & Pick<Model<P, L>, keyof Model<P, L> & ('params' | 'learnt' | 'settings')> & Accessors<P>> {
  return define(BaseClass, { name, params, learnt, fault });
}
