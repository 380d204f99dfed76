import { locate } from '../../base/errors.js';
import { checkAllocation, checkDenseSize } from '../../base/limits.js';
import { type Rules, text } from '../../base/validation.js';
import { NumberColumn } from '../../columns/number-column.js';
import type { VectorColumn } from '../../columns/vector-column.js';
import { DenseMatrix } from '../../linalg/dense-matrix.js';
import { type DenseMap, mapColumn, mapVector } from '../../linalg/vector-map.js';
import type { Input } from '../../plan/accepted.js';
import type { Planner } from '../../plan/planner.js';
import { mapVectors } from '../../plan/vector-steps.js';
import type { Field } from '../../types/field.js';
import { type DenseVector, toVector, type VectorLike } from '../../types/vector.js';
import { Model } from '../stage/model.js';
import { columnName, type Params, withDefault } from '../stage/param.js';
import type { StageState } from '../stage/stage.js';
import { type Scores, scoreVector, widthOf } from './scores.js';

export const predictorParams = {
  /** The vector column to score. */
  featuresCol: withDefault(columnName, 'features'),
  /** The column that training took its labels from. Scoring does not read it. */
  labelCol: withDefault(text, 'label'),
  /** The column of predictions, or '' for none. */
  predictionCol: withDefault(text, 'prediction'),
};

/** A column that a predictor adds, unless its name is empty. */
interface Output {
  readonly field: Field;
  readonly scores: Scores;
}

/** All that a predictor computes, for its present parameters. */
export interface Scoring {
  readonly outputs: readonly Output[];
  /** For the methods that take one vector. */
  readonly prediction: Scores;
  readonly raw?: Scores;
  readonly probability?: Scores;
  readonly leaves?: Scores;
}

type Score = Exclude<keyof Scoring, 'outputs'>;

export function numberOutput(name: string, scores: Scores, categories?: number): Output {
  const attribute = categories ? ({ kind: 'nominal', categories } as const) : ({ kind: 'numeric' } as const);
  return { field: { name, type: 'double', attribute }, scores };
}

export function vectorOutput(name: string, scores: Scores, slots?: Field['slots']): Output {
  const size = widthOf(scores);
  return { field: { name, type: 'vector', size, firstSize: size, slots, keepsStorage: true }, scores };
}

export function regression(predictionCol: string, prediction: Scores): Scoring {
  return { outputs: [numberOutput(predictionCol, prediction)], prediction };
}

/** Plans outputs from the features. Each map is planned once, however many outputs it leads to. */
function planOutputs(planner: Planner, features: Input<VectorColumn>, outputs: readonly Output[]): void {
  const planned = new Map<DenseMap | undefined, Input<VectorColumn>>([[undefined, features]]);
  const derive = (scores: Scores, field: Field): Input<VectorColumn> => {
    const input =
      planned.get(scores.at(-2)) ?? derive(scores.slice(0, -1), { name: features.name, type: 'vector' });
    const last = scores.at(-1)!;
    const map: DenseMap = {
      ...last,
      column(matrix, context) {
        checkAllocation('The scores', 8 * matrix.rows * last.outputSize, 8 * matrix.values.length);
        return last.column(matrix, context);
      },
    };
    if (field.type === 'vector') return planned.set(last, mapVectors(planner, input, field, map)).get(last)!;
    return planner.map(input, field, {
      row: (vector) => mapVector(map, vector).values[0],
      column(column, context) {
        const values = mapColumn(map, column, context)?.values;
        if (!values) return undefined;
        return field.type === 'int'
          ? new NumberColumn('int', new Int32Array(values))
          : new NumberColumn('double', values);
      },
    });
  };
  for (const { field, scores } of outputs) if (field.name) planner.add(derive(scores, field));
}

/** A model that Spark trained, which scores vectors. */
export abstract class Predictor<P extends Params = Params, L extends Rules = Rules> extends Model<P, L> {
  /** @internal */
  constructor(settings?: unknown, state?: StageState) {
    super(settings, state);
    this.withErrorContext(() => {
      checkDenseSize(Math.max(this.slotsRead(), (this as { numClasses?: number }).numClasses ?? 0));
      this.checkParams();
    });
  }

  /** The prediction for one vector. No column names are needed. */
  predict(features: VectorLike): number {
    return this.score('prediction', features).values[0];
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

  /** A value that does not suit the model is refused, and leaves it as it was. */
  override change(name: string, value: unknown): this {
    const settings: Record<string, unknown> = this.settings;
    const before = { ...settings };
    super.change(name, value);
    delete settings[this.displacedBy?.(name) ?? ''];
    try {
      this.withErrorContext(() => this.checkParams());
    } catch (error) {
      delete settings[name];
      Object.assign(settings, before);
      throw error;
    }
    return this;
  }

  /** @internal Spark's form of a matrix that is kept row by row. */
  protected matrix(name: string, values: Float64Array, rows: number): DenseMatrix {
    const size = rows && values.length / rows;
    const at = (_: number, i: number): number => values[(i % rows) * size + Math.floor(i / rows)];
    return this.once(name, () => new DenseMatrix(rows, size, values.map(at)));
  }

  /** @internal */
  protected score(name: Score, features: VectorLike): DenseVector {
    try {
      return scoreVector(this.#scoring()[name]!, toVector(features)) as DenseVector;
    } catch (error) {
      throw locate(error, { source: this.kind.name });
    }
  }

  /** Spark checks the column even if every output is off. */
  protected override plan(planner: Planner): void {
    planOutputs(planner, planner.vectors(this.read('featuresCol') as string), this.#scoring().outputs);
  }

  #scoring(): Scoring {
    return this.cached('scoring', () => this.scoring());
  }
}
