import { listOf, rule, where } from '../../../base/validation.js';
import { buildColumn } from '../../../columns/build-column.js';
import { isMissing } from '../../../columns/missing.js';
import { Table } from '../../../columns/table.js';
import { sqlName, sqlValue } from '../../../expr/sql/quoting.js';
import { DataFrame } from '../../../frame/data-frame.js';
import type { Accepted } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { mostFrequentCell } from '../../../stats/mode.js';
import { type Cell, type DataType, dataType, isNumeric, isScalar } from '../../../types/data-type.js';
import { conversionTo } from '../../../types/js-values.js';
import { estimator, model } from '../../stage/define.js';
import type { Learning } from '../../stage/learning-estimator.js';
import type { Learnt } from '../../stage/model.js';
import { columnName, distinctColumns, optional, required } from '../../stage/param.js';
import type { SparkEquivalent } from '../../stage/spark-form.js';
import { replacementSql, statementFor } from './as-sql.js';
import { fittedPositions, learnEach, pairsInPlace, unevenLists } from './by-column.js';
import { deriveFilled, type Surrogate } from './fill-step.js';

const CATEGORY: Accepted = {
  expected: 'a column of strings, booleans, numbers or dates',
  usual: 'string',
  includes: isScalar,
};

const params = {
  /** The columns to fill: strings, booleans, numbers or dates. */
  inputCols: required(distinctColumns),
  /** An output for each of `inputCols`. If it is not set, the inputs are replaced. */
  outputCols: optional(listOf(columnName)),
};

const learnt = {
  columns: distinctColumns,
  types: listOf(where(dataType, 'a type other than vector and array', CATEGORY.includes)),
  // A date is kept as milliseconds since 1970.
  surrogates: listOf(
    rule<string | boolean | number | bigint>('a string, boolean or number', (value) =>
      ['string', 'boolean', 'number', 'bigint'].includes(typeof value),
    ),
  ),
};

function surrogatesOf({ types, surrogates }: Learnt<typeof learnt>): Surrogate[] {
  return types.map((type, i) => {
    const isMoment = (type === 'date' || type === 'timestamp') && typeof surrogates[i] === 'number';
    return {
      type,
      value: conversionTo(type)(isMoment ? new Date(surrogates[i] as number) : surrogates[i]) ?? null,
    };
  });
}

/** The types that a value learnt as `type` can fill. */
function fillable(type: DataType): Accepted {
  const includes = (other: DataType): boolean => other === type || (isNumeric(type) && isNumeric(other));
  return {
    expected: `${isNumeric(type) ? 'numeric' : `a ${type} column`}, as in the fit`,
    usual: type,
    includes,
  };
}

/** A fitted CategoryImputer. */
export class CategoryImputerModel extends model({
  name: 'CategoryImputerModel',
  params,
  learnt,
  validate: (saved) =>
    unevenLists(saved) ||
    (surrogatesOf(saved).some(({ value }) => isMissing(value)) && 'A surrogate is not a value of its type.'),
}) {
  /** One row, with the value that fills each input column. */
  get surrogateDF(): DataFrame {
    const cells = surrogatesOf(this.learnt).map(({ type, value }) => buildColumn(type, [value]));
    return new DataFrame(Table.of(this.learnt.columns.map((name, i) => [name, cells[i]])));
  }

  override sparkEquivalent(): SparkEquivalent {
    const positionOf = fittedPositions(this.learnt.columns);
    const surrogates = surrogatesOf(this.learnt);
    const decimals = new Map(
      this.inputSchema.flatMap((field) => (field.logicalType ? [[field.name, field]] : [])),
    );
    return statementFor(this.params, (column) => {
      const { type, value } = surrogates[positionOf(column)];
      const decimal = decimals.get(column);
      const [name, surrogate] = [
        sqlName(column),
        decimal ? replacementSql(Number(value), decimal) : sqlValue(value, type),
      ];
      if (!isNumeric(type)) return `coalesce(${name}, ${surrogate})`;
      return `CASE WHEN ${name} IS NULL OR isnan(${name}) THEN ${surrogate} ELSE ${name} END`;
    });
  }

  protected override plan(planner: Planner): void {
    const positionOf = fittedPositions(this.learnt.columns);
    const surrogates = surrogatesOf(this.learnt);
    for (const { inputCol, outputCol } of pairsInPlace(planner, this.params)) {
      const surrogate = surrogates[positionOf(inputCol)];
      const input = planner.input(inputCol, fillable(surrogate.type));
      // The surrogate is one of the column's own categories, so their labels still hold.
      planner.replace(deriveFilled(planner, input, { ...input, name: outputCol }, surrogate));
    }
  }
}

/** Fills null and NaN with each column's most frequent value. A tie goes to the smallest. Spark has no such stage. */
export class CategoryImputer extends estimator({
  name: 'CategoryImputer',
  params,
  model: CategoryImputerModel,
}) {
  override learn(planner: Planner): Learning<typeof learnt> {
    const pairs = pairsInPlace(planner, this.params);
    const inputs = pairs.map(({ inputCol }) => planner.input(inputCol, CATEGORY));
    return learnEach(
      pairs,
      inputs,
      () => mostFrequentCell<Cell>((cell) => !isMissing(cell)),
      (columns, modes) => ({
        columns,
        types: inputs.map(({ type }) => type),
        surrogates: modes.map((mode) => (mode instanceof Date ? mode.getTime() : (mode as string | number))),
      }),
    );
  }
}
