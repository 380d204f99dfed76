// Finds the source columns of a loaded model, and those whose types are not known although a result depends on them.
import { quote, unlessRefused } from '../../../base/errors.js';
import type { Warning } from '../../../base/warnings.js';
import { SQLTransformer } from '../../../ml/features/sql/sql-transformer.js';
import { PipelineModel } from '../../../ml/stage/pipeline-model.js';
import type { Transformer } from '../../../ml/stage/transformer.js';
import type { Accepted } from '../../../plan/accepted.js';
import { OpenPlanner } from '../../../plan/open-planner.js';
import { columnType, isScalar } from '../../../types/data-type.js';
import { describeStage, type Position } from '../layout.js';
import { type Doubt, Doubts, type Flow, settled, typeVaries, unknown } from './flow.js';
import { type Columns, flowsOfStage, type Made } from './stages.js';
import { flowsOfStatement } from './statement.js';

const OUTPUT_PARAM = /^(output|prediction|rawPrediction|probability)Cols?$/;

const takesNumbers = ({ includes }: Accepted): boolean => includes('double') || includes('array<double>');

function outputsOf(stage: Transformer): string[] {
  const { params, name } = stage.kind;
  const keys =
    name === 'RFormulaModel' ? ['featuresCol'] : Object.keys(params).filter((key) => OUTPUT_PARAM.test(key));
  return keys.flatMap((key) => (stage.settings[key] ?? params[key].fallback?.(stage.uid) ?? []) as string[]);
}

/** Is shown a model's stages in order. */
class Survey implements Columns {
  readonly planner = new OpenPlanner();
  readonly doubts = new Doubts();
  /** Of the columns that stages have made. One that is `undefined` has just the type of its field. */
  readonly #flows = new Map<string, Flow | undefined>();

  has(name: string): boolean {
    return this.planner.namesLike(name).length > 0;
  }

  flowOf(wanted: string): Flow {
    const { name, type, logicalType } = this.planner.column(wanted);
    const { offered } = this.planner;
    const isUnknown = !this.#flows.has(name) && offered.has(name) && !offered.get(name);
    if (isUnknown) return unknown(name);
    return this.#flows.get(name) ?? settled(logicalType ?? type);
  }

  widthOf(name: string): number | undefined {
    const { type, size, firstSize } = this.planner.column(name);
    return isScalar(type) ? 1 : (size ?? firstSize);
  }

  visit(stage: Transformer, position: Position): void {
    const look = (): void => {
      if (stage instanceof PipelineModel)
        stage.stages.forEach((inner, i) => this.visit(inner, [...position, i]));
      else this.#visitLeaf(stage, position);
    };
    this.planner.withStage(stage.kind.name, stage.inputSchema, look, true);
  }

  #visitLeaf(stage: Transformer, position: Position): void {
    this.doubts.stage = describeStage(stage.kind.name, position);
    const made = stage instanceof SQLTransformer ? this.#visitStatement(stage) : this.#visitStage(stage);
    for (const [name, flow] of made) this.#flows.set(name, flow);
  }

  /** It is not planned, since that would fold constants of any size. Columns that it leaves out are kept. */
  #visitStatement(stage: SQLTransformer): Made {
    const made = unlessRefused(() => flowsOfStatement(stage, this)) ?? [];
    for (const [name, { types }] of made) this.planner.replace({ name, type: columnType(types[0]) });
    return made;
  }

  /** A fault in a stage's parameters is reported when the stage is used. */
  #visitStage(stage: Transformer): Made {
    const made = unlessRefused(() => flowsOfStage(stage, this)) ?? [];
    const outputs = outputsOf(stage);
    for (const { name, accepted } of this.planner.attempt(stage, outputs)) {
      const flow = takesNumbers(accepted) ? undefined : this.flowOf(name);
      if (flow && typeVaries(flow)) this.doubts.clear(flow);
    }
    for (const name of outputs) this.#flows.set(name, undefined);
    return made;
  }
}

function warningOf({ column, stage, reason }: Doubt): Warning {
  const message = `${stage}: The result depends on the type that the column ${quote(column)} had in Spark, since ${reason}. The folder does not hold that type, and a row's numbers are taken as doubles. Give readSparkModel a schema that has the column, such as Spark's df.dtypes, or save that in the folder as input-schema.json.`;
  return { code: 'UNKNOWN_TYPE', message, column };
}

/** The source columns that a model reads, and a warning for each whose type is not known and matters. */
export function surveyInputs(model: Transformer): { columns: string[]; warnings: Warning[] } {
  const survey = new Survey();
  survey.visit(model, []);
  return { columns: [...survey.planner.offered.keys()], warnings: survey.doubts.standing.map(warningOf) };
}
