// The cleaning models that Spark lacks, as SQL.
import { CinderError, quote } from '../../../base/errors.js';
import { sqlName, sqlValue } from '../../../expr/sql/quoting.js';
import type { Bounds } from '../../../stats/outliers.js';
import { castCell } from '../../../types/cast.js';
import type { Field } from '../../../types/field.js';
import { type ColumnPair, pairUp } from '../../stage/column-pairs.js';
import type { SparkEquivalent } from '../../stage/spark-form.js';

type Columns = { readonly inputCols: readonly string[]; readonly outputCols?: readonly string[] };

function pairsOf({ inputCols, outputCols = inputCols }: Columns): ColumnPair[] {
  const spellings = new Map<string, string>();
  for (const name of [...inputCols, ...outputCols]) {
    const other = spellings.get(name.toLowerCase()) ?? name;
    if (other !== name) {
      const reason = `SQL ignores case, so it cannot tell ${quote(name)} from ${quote(other)}. Rename one.`;
      throw new CinderError('UNSUPPORTED', reason);
    }
    spellings.set(name.toLowerCase(), name);
  }
  return pairUp(inputCols, outputCols);
}

/** Only `|> SET` replaces a column where it stands, without a list of all the others. */
export function statementFor(
  columns: Columns,
  expressionFor: (inputCol: string) => string,
  condition?: string,
): SparkEquivalent {
  const [added, replaced]: string[][] = [['*'], []];
  for (const { inputCol, outputCol } of pairsOf(columns)) {
    const [expression, name] = [expressionFor(inputCol), sqlName(outputCol)];
    if (outputCol !== inputCol) added.push(`${expression} AS ${name}`);
    else if (expression !== name) replaced.push(`${name} = ${expression}`);
  }
  const clauses = [`SELECT ${added.join(', ')} FROM __THIS__`];
  if (condition) clauses.push(`WHERE ${condition}`);
  if (replaced.length > 0) clauses.push(`|> SET ${replaced.join(', ')}`);
  return { class: 'SQLTransformer', params: { statement: clauses.join(' ') } };
}

/** A value that the type cannot hold fails only if a row needs it, as in the model. */
export function replacementSql(value: number, { type, logicalType }: Field): string {
  if (logicalType) return `CAST(${sqlValue(value, 'double')} AS ${logicalType.toUpperCase()})`;
  try {
    return sqlValue(castCell(value, 'double', type), type);
  } catch {
    return `CAST(${sqlValue(value, 'double')} AS ${type.toUpperCase()})`;
  }
}

/** Halves are joined in turn, so that many columns do not nest too deeply to parse. */
export function anyOf(tests: readonly string[]): string {
  const half = tests.length >> 1;
  return half === 0 ? tests[0] : `(${anyOf(tests.slice(0, half))} OR ${anyOf(tests.slice(half))})`;
}

/** The tests for a value that is too low and for one that is too high. SQL puts NaN above every number. */
function outlierTests(column: string, [lower, upper]: Bounds): string[] {
  const name = sqlName(column);
  return [
    `${name} < ${sqlValue(lower, 'double')}`,
    `${name} > ${sqlValue(upper, 'double')} AND NOT isnan(${name})`,
  ];
}

export function isOutlierSql(column: string, bounds: Bounds): string {
  return `coalesce(${outlierTests(column, bounds).join(' OR ')}, false)`;
}

export function replacingOutliersSql(field: Field, bounds: Bounds, replacements: Bounds): string {
  const [isLow, isHigh] = outlierTests(field.name, bounds);
  const [forLow, forHigh] = replacements.map((value) => replacementSql(value, field));
  return `CASE WHEN ${isLow} THEN ${forLow} WHEN ${isHigh} THEN ${forHigh} ELSE ${sqlName(field.name)} END`;
}
