// Finds the predictors in a pipeline, and the stages that cannot run without them. It goes by the metadata,
// so that it works for classes that we do not have.
import { parseStatement } from '../../expr/sql/statement.js';
import { Tokens } from '../../expr/sql/tokens.js';
import { unquoted } from '../../types/ddl.js';
import { isFeature, type Metadata } from './metadata.js';

const PREDICTOR_PACKAGE =
  /^(org\.apache\.spark|pyspark)\.ml\.(classification|regression|clustering|recommendation|fpm)\./;
const PREDICTOR_OUTPUT = /(prediction|probability|leaf|variance|quantiles|distribution|shap)Col$/i;

const namesIn = (...values: unknown[]): string[] =>
  values.flat().filter((value) => typeof value === 'string');

/** Other libraries' predictors, such as XGBoost's, are known by their `predictionCol`. */
export function isPredictor(saved: Metadata): boolean {
  return PREDICTOR_PACKAGE.test(saved.class) || saved.params.predictionCol !== undefined;
}

/** The names in a statement, which need not be one that we can run. */
function sqlColumns(statement: string): { reads: string[]; makes: string[] } {
  const [reads, makes]: string[][] = [[], []];
  try {
    const tokens = new Tokens(statement);
    while (tokens.peek().kind !== 'end') {
      const isAlias = tokens.peek(-1).key === 'as';
      if (tokens.isAtName && tokens.peek(1).key !== '(') (isAlias ? makes : reads).push(tokens.name());
      else tokens.next();
    }
    for (const item of parseStatement(statement).items)
      if ('expr' in item && item.alias) makes.push(item.alias);
  } catch {
    // If the stage is kept, reading it reports the fault.
  }
  return { reads, makes };
}

function columnsOf(saved: Metadata): { reads: string[]; makes: string[] } {
  const { params } = saved;
  const { inputCol, inputCols, outputCol, outputCols, featuresCol, labelCol, statement, formula } = params;
  if (isPredictor(saved)) {
    const outputs = Object.keys(params).filter((name) => PREDICTOR_OUTPUT.test(name));
    return {
      reads: [],
      makes: outputs.length > 0 ? namesIn(outputs.map((name) => params[name])) : ['prediction'],
    };
  }
  if (isFeature(saved, 'SQLTransformer')) return sqlColumns(namesIn(statement).join());
  if (isFeature(saved, 'RFormula') || isFeature(saved, 'RFormulaModel'))
    return {
      reads: namesIn(formula).flatMap((text) => text.split(/[^\w.]+/)),
      makes: namesIn(featuresCol, labelCol),
    };
  // Only a fit reads the label.
  const reads = namesIn(inputCol, inputCols, featuresCol, !saved.class.endsWith('Model') && labelCol);
  return { reads, makes: namesIn(outputCol, outputCols) };
}

/** Is shown a pipeline's stages in order. */
export class FeaturesOnly {
  /** The columns that stages which were left out would have made, in lower case. */
  readonly #lost = new Set<string>();

  /** `terms` are the columns of a fitted formula, whose `.` the metadata does not spell out. */
  leavesOut(saved: Metadata, terms: readonly string[] = []): boolean {
    const { reads, makes } = columnsOf(saved);
    const isLost = (name: string): boolean =>
      [name, unquoted(name)].some((spelling) => this.#lost.has(spelling.toLowerCase()));
    const isLeftOut = isPredictor(saved) || [...reads, ...terms].some(isLost);
    for (const name of makes) this.#lost[isLeftOut ? 'add' : 'delete'](name.toLowerCase());
    return isLeftOut;
  }
}
