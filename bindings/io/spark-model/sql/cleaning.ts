// The cleaning models that Spark lacks, as SQL.
import { CinderError } from '../../../base/cinder-error.js';
import { quote } from '../../../base/messages.js';
import { castCell } from '../../../columns/cast.js';
import { fittedPositions } from '../../../ml/features/cleaning/by-column.js';
import type { CategoryImputerModel } from '../../../ml/features/cleaning/category-imputer.js';
import type { OutlierHandlerModel } from '../../../ml/features/cleaning/outlier-handler.js';
import { SQLTransformer } from '../../../ml/features/sql/sql-transformer.js';
import { type ColumnPair, columnPairs } from '../../../ml/stage/column-pairs.js';
import type { StageClass } from '../../../ml/stage/stage.js';
import { loadFields } from '../../../plan/input-schema.js';
import { isNumeric } from '../../../types/data-type.js';
import type { Field } from '../../../types/field.js';
import { sqlName, sqlValue } from './quoting.js';

type CleaningModel = CategoryImputerModel | OutlierHandlerModel;

function pairsOf(model: CleaningModel): ColumnPair[] {
  const { inputCols, outputCols = inputCols } = model.params;
  const spellings = new Map<string, string>();
  for (const name of [...inputCols, ...outputCols]) {
    const other = spellings.get(name.toLowerCase()) ?? name;
    if (other !== name)
      throw new CinderError(
        'UNSUPPORTED',
        `SQL ignores case, so it cannot tell ${quote(name)} from ${quote(other)}. Rename one.`,
      );
    spellings.set(name.toLowerCase(), name);
  }
  const settings = { inputCols, outputCols };
  return columnPairs({ settings, params: settings });
}

/** Only `|> SET` replaces a column where it stands, without a list of all the others. */
function transformerOf(
  model: CleaningModel,
  expressionFor: (inputCol: string) => string,
  condition?: string,
): SQLTransformer {
  const [added, replaced]: string[][] = [['*'], []];
  for (const { inputCol, outputCol } of pairsOf(model)) {
    const [expression, name] = [expressionFor(inputCol), sqlName(outputCol)];
    if (outputCol !== inputCol) added.push(`${expression} AS ${name}`);
    else if (expression !== name) replaced.push(`${name} = ${expression}`);
  }
  const clauses = [`SELECT ${added.join(', ')} FROM __THIS__`];
  if (condition) clauses.push(`WHERE ${condition}`);
  if (replaced.length > 0) clauses.push(`|> SET ${replaced.join(', ')}`);
  const Class = SQLTransformer as unknown as StageClass<SQLTransformer>;
  return new Class({ statement: clauses.join(' ') }, { uid: model.uid });
}

export function categoryImputerSql(model: CategoryImputerModel): SQLTransformer {
  const positionOf = fittedPositions(model.learnt.columns);
  const fillers = model.surrogateDF;
  return transformerOf(model, (column) => {
    const [name, type] = [sqlName(column), model.learnt.types[positionOf(column)]];
    const filler = sqlValue(fillers.column(column).get(0), type);
    if (!isNumeric(type)) return `coalesce(${name}, ${filler})`;
    return `CASE WHEN ${name} IS NULL OR isnan(${name}) THEN ${filler} ELSE ${name} END`;
  });
}

/** A value that the type cannot hold fails only if a row needs it, as in the model. */
function replacementSql(value: number, { type }: Field): string {
  try {
    return sqlValue(castCell(value, 'double', type), type);
  } catch {
    return `CAST(${sqlValue(value, 'double')} AS ${type.toUpperCase()})`;
  }
}

/** Halves are joined in turn, so that many columns do not nest too deeply to parse. */
function anyOf(tests: readonly string[]): string {
  const half = tests.length >> 1;
  return half === 0 ? tests[0] : `(${anyOf(tests.slice(0, half))} OR ${anyOf(tests.slice(half))})`;
}

export function outlierHandlerSql(model: OutlierHandlerModel): SQLTransformer {
  const { action, inputCols } = model.params;
  const positionOf = fittedPositions(model.learnt.columns);
  const fields = new Map(loadFields(model.state().inputs ?? []).map((field) => [field.name, field]));
  const testsOf = (column: string): string[] => {
    const [name, at] = [sqlName(column), positionOf(column)];
    // SQL puts NaN above every number, but it is no outlier.
    return [
      `${name} < ${sqlValue(model.lowerBounds[at], 'double')}`,
      `${name} > ${sqlValue(model.upperBounds[at], 'double')} AND NOT isnan(${name})`,
    ];
  };
  const isOutlier = (column: string): string => `coalesce(${testsOf(column).join(' OR ')}, false)`;
  if (action === 'drop') return transformerOf(model, sqlName, `NOT ${anyOf(inputCols.map(isOutlier))}`);
  if (action === 'flag') {
    if (pairsOf(model).every(({ inputCol, outputCol }) => inputCol !== outputCol))
      return transformerOf(model, isOutlier);
    throw new CinderError('MISSING_PARAM', 'Set outputCols to new names for the flags.');
  }
  return transformerOf(model, (column) => {
    const field = fields.get(column) ?? { name: column, type: 'double' };
    const [forLow, forHigh] = model
      .replacements(field, positionOf(column))
      .map((value) => replacementSql(value, field));
    const [isLow, isHigh] = testsOf(column);
    return `CASE WHEN ${isLow} THEN ${forLow} WHEN ${isHigh} THEN ${forHigh} ELSE ${sqlName(column)} END`;
  });
}
