// Warns where a stage matches exact values whose bits in Spark depend on the machine that it ran on.
import { quote, unlessRefused } from '../../../base/errors.js';
import type { Warn } from '../../../base/warnings.js';
import { VectorIndexerModel } from '../../../ml/features/categorical/vector-indexer.js';
import { RFormulaModel } from '../../../ml/features/formula/r-formula.js';
import { SelectorModel } from '../../../ml/features/selection/selector-model.js';
import { Predictor } from '../../../ml/predictors/predictor.js';
import type { Stage } from '../../../ml/stage/stage.js';
import { Transformer } from '../../../ml/stage/transformer.js';
import { OpenPlanner } from '../../../plan/open-planner.js';
import type { Field } from '../../../types/field.js';
import { describeStage, type Position } from '../layout.js';
import { causesIn } from './causes.js';
import { traceStatement } from './statement.js';
import { assembled, causeAt, causeOf, sized, sliced, type Trace, uniform } from './trace.js';

/** These look up their inputs' values, or the words of their text. */
const MATCHING =
  /^(StringIndexer|OneHotEncoder|TargetEncoder|CountVectorizer|Word2Vec|IndexToString|HashingTF)/;
/** A last bit changes their results only on a boundary. */
const COARSE = /^(Binarizer|Bucketizer|KMeans|DecisionTree|RandomForest|GBT)|LSH/;
/** Each slot of their output comes from the same slot of their input. */
const SLOT_BY_SLOT = /Scaler|^(IDF|ElementwiseProduct|VectorIndexer)/;
const MAKING_SPARSE = /^(OneHotEncoder|CountVectorizer|HashingTF|FeatureHasher)/;
const KEEPING_SPARSE = /^(Normalizer|PolynomialExpansion)/;

/** A parameter's value, or nothing if the stage lacks it or it is not set. */
const paramOf = ({ settings, kind, uid }: Stage, name: string): unknown =>
  settings[name] ?? kind.params[name]?.fallback?.(uid);

/** The columns that the first of these parameters to have a value names. */
function columnsIn(stage: Stage, ...params: string[]): string[] {
  const named = params.map((name) => paramOf(stage, name)).find((value) => value);
  return [named ?? []].flat() as string[];
}

/** Spark finds a column in any case, and in back quotes. */
const keyOf = (column: string): string => column.replaceAll('`', '').toLowerCase();

/** Is shown a model's stages in order. */
class Tracer {
  readonly #traces = new Map<string, Trace>();
  /** The plan is never run. It gives the sizes of vectors and the names of their slots. */
  readonly #planner = new OpenPlanner();
  stage = '';

  constructor(
    private readonly warn: Warn,
    private readonly isSpark4: boolean,
  ) {}

  traceOf(column: string): Trace {
    return this.#traces.get(keyOf(column)) ?? uniform(1);
  }

  match(column: string | undefined, cause: string | undefined): void {
    if (!cause) return;
    const values = column === undefined ? 'an expression' : `the column ${quote(column)}`;
    const message = `${this.stage}: It matches the exact values of ${values}, and their last bits may not be Spark's, since ${cause}. A value that training saw may then count as unseen. Compare the results with Spark's on some training rows, or round or bucket the values before this stage and train again.`;
    this.warn({ code: 'INEXACT_MATCH', message, column });
  }

  visit(stage: Transformer, position: Position): void {
    const { name } = stage.kind;
    this.stage = describeStage(name, position);
    // A statement is not planned, since that would evaluate its constants, which may take long.
    if (name === 'SQLTransformer') {
      for (const [column, trace] of traceStatement(stage.read('statement') as string, this))
        this.#set(column, trace);
      return;
    }
    const inputs =
      stage instanceof RFormulaModel
        ? stage.learnt.terms.flat()
        : columnsIn(stage, 'inputCols', 'inputCol', 'featuresCol');
    if (inputs.length === 0) return;
    this.#planner.attempt(stage, []);
    if (name === 'VectorSizeHint')
      this.#set(inputs[0], sized(this.traceOf(inputs[0]), stage.read('size') as number));
    else if (stage instanceof RFormulaModel) this.#visitFormula(stage, inputs);
    else if (stage instanceof Predictor) this.#visitPredictor(stage, this.traceOf(inputs[0]));
    else {
      const outputs = columnsIn(stage, 'outputCols', 'outputCol');
      const isPaired = outputs.length === inputs.length;
      const traces = outputs.map((output, i) =>
        this.#traceOutput(stage, isPaired ? [inputs[i]] : inputs, output),
      );
      outputs.forEach((output, i) => this.#set(output, traces[i]));
    }
  }

  #set(column: string, trace: Trace): void {
    this.#traces.set(keyOf(column), trace);
  }

  #field(column: string): Field | undefined {
    return unlessRefused(() => this.#planner.column(column));
  }

  #sizeOf(column: string): number | undefined {
    const field = this.#field(column);
    return field?.size ?? field?.firstSize;
  }

  #firstCause(columns: readonly string[]): string | undefined {
    return columns.map((column) => causeOf(this.traceOf(column))).find(Boolean);
  }

  #ownCause(stage: Transformer, input: Trace, param: string): string | undefined {
    const size = (stage as { numFeatures?: number }).numFeatures ?? mapOf(stage)?.inputSize;
    const cause = causesIn(stage, sized(input, size).isSparse === true, this.isSpark4)[param];
    return cause ? `in Spark, ${this.stage} ${cause}` : undefined;
  }

  #visitFormula(stage: RFormulaModel, terms: readonly string[]): void {
    const { label, responseLabels, textColumns } = stage.learnt;
    const matched = new Set([...textColumns.map(({ name }) => name), ...(responseLabels ? [label] : [])]);
    for (const column of matched) this.match(column, this.#firstCause([column]));
    const [features] = columnsIn(stage, 'featuresCol');
    const cause = this.#firstCause(terms.filter((column) => !matched.has(column)));
    this.#set(features, uniform(this.#sizeOf(features) ?? 1, cause));
  }

  #visitPredictor(stage: Predictor, features: Trace): void {
    const { name } = stage.kind;
    const inherited = COARSE.test(name) ? undefined : causeOf(features);
    for (const param of ['rawPredictionCol', 'probabilityCol', 'predictionCol']) {
      const isClass = param === 'predictionCol' && 'numClasses' in stage;
      const cause = isClass ? undefined : (this.#ownCause(stage, features, param) ?? inherited);
      for (const output of columnsIn(stage, param))
        this.#set(output, uniform(this.#sizeOf(output) ?? 1, cause));
    }
  }

  #traceOutput(stage: Transformer, inputs: readonly string[], output: string): Trace {
    const { name } = stage.kind;
    const input = this.traceOf(inputs[0]);
    if (name === 'VectorAssembler') return assembled(inputs.map((column) => this.traceOf(column)));
    if (SLOT_BY_SLOT.test(name)) return this.#traceSlots(stage, inputs[0]);
    const kept = this.#keptSlots(stage, inputs[0]);
    if (kept) return sliced(input, kept);

    const categories = new Set(columnsIn(stage, 'categoricalCols'));
    const isMatched = (column: string): boolean => MATCHING.test(name) || categories.has(column);
    for (const column of inputs.filter(isMatched)) this.match(column, this.#firstCause([column]));
    const passed = COARSE.test(name) ? [] : inputs.filter((column) => !isMatched(column));
    const size = this.#sizeOf(output) ?? mapOf(stage)?.outputSize ?? input.size;
    return {
      ...uniform(size, this.#ownCause(stage, input, 'outputCol') ?? this.#firstCause(passed)),
      filled: name === 'OneHotEncoderModel' ? 1 : size,
      isSparse: MAKING_SPARSE.test(name) || (KEEPING_SPARSE.test(name) && input.isSparse),
    };
  }

  #traceSlots(stage: Transformer, column: string): Trace {
    const map = mapOf(stage);
    const input = sized(this.traceOf(column), map?.inputSize);
    if (!(stage instanceof VectorIndexerModel))
      return map?.operation?.kind === 'scale' ? input : { ...input, filled: input.size, isSparse: false };
    const { categories } = stage.learnt;
    if (causeOf(input))
      this.match(
        column,
        categories.map((values, slot) => (values ? causeAt(input, slot) : undefined)).find(Boolean),
      );
    return input;
  }

  /** The slots that a slicer or a selector keeps, if they can be told. */
  #keptSlots(stage: Transformer, column: string): readonly number[] | undefined {
    if (stage instanceof SelectorModel) return stage.selectedFeatures;
    if (stage.kind.name !== 'VectorSlicer') return undefined;
    const [indices, names] = [stage.read('indices') as number[], stage.read('names') as string[]];
    if (names.length === 0) return indices;
    const slots = unlessRefused(() => this.#field(column)?.slots?.()) ?? [];
    const positions = new Map(slots.map((slot, i) => [slot.name, i]));
    return names.every((name) => positions.has(name))
      ? [...indices, ...names.map((name) => positions.get(name)!)]
      : undefined;
  }
}

const mapOf = (stage: Transformer): ReturnType<Transformer['vectorMap']> =>
  unlessRefused(() => stage.vectorMap());

function leavesOf(stage: Stage, position: Position): [Stage, Position][] {
  if (!stage.kind.name.startsWith('Pipeline')) return [[stage, position]];
  return (paramOf(stage, 'stages') as Stage[]).flatMap((inner, i) => leavesOf(inner, [...position, i]));
}

export function warnOfInexactMatches(model: Stage, isSpark4: boolean, warn: Warn): void {
  const stages = leavesOf(model, []);
  const isCause = ([stage]: [Stage, Position], i: number): boolean =>
    stage.kind.name === 'SQLTransformer' ||
    (i + 1 < stages.length && Object.values(causesIn(stage, false, isSpark4)).some(Boolean));
  // Most models have no inexact value for a stage to read, and are spared the planning.
  if (!stages.some(isCause)) return;
  const tracer = new Tracer(warn, isSpark4);
  // What is yet to be fitted learns the values as they are here.
  for (const [stage, position] of stages)
    if (stage instanceof Transformer) unlessRefused(() => tracer.visit(stage, position));
}
