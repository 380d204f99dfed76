// Learning the labels of a column, and replacing them with their indices.
import { CinderError, quote } from '../../../base/errors.js';
import { positionsOf } from '../../../base/safe-map.js';
import { allocate } from '../../../base/typed-arrays.js';
import { listOf, oneOf, text, where } from '../../../base/validation.js';
import { dictionaryOf, MAX_LABELS } from '../../../columns/dictionary.js';
import { NumberColumn } from '../../../columns/number-column.js';
import type { Dictionary } from '../../../columns/string-column.js';
import type { Accepted } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { skipMissing } from '../../../plan/skip-missing.js';
import type { LabelOrder } from '../../../stats/label-counts.js';
import { type DataType, isNumeric } from '../../../types/data-type.js';
import { withExponent } from '../../../types/decimal.js';
import type { Field } from '../../../types/field.js';
import { formatterIn } from '../../../types/logical-type.js';
import { indexStorage } from '../../../wasm/bucketing.js';
import { type InvalidHandling, type Param, withDefault } from '../../stage/param.js';
import { labelsByValue } from './labels-by-value.js';

/** What Spark calls the extra category that `handleInvalid: 'keep'` adds. */
export const UNKNOWN_LABEL = '__unknown';

export const LABELS: Accepted = {
  expected: 'a string or numeric column (withColumn can turn a boolean or date into text)',
  usual: 'string',
  includes: (type) => type === 'string' || isNumeric(type),
};

export const labelList = where(listOf(text), 'an array of strings', (labels) => labels.length <= MAX_LABELS);

export function labelOrder(): Param<LabelOrder> {
  return withDefault(oneOf('frequencyDesc', 'frequencyAsc', 'alphabetDesc', 'alphabetAsc'), 'frequencyDesc');
}

function unseen(label: string | null, row?: number): CinderError {
  const problem =
    label === null ? 'A null has no index' : `The label ${quote(label)} was not seen in training`;
  const reason = `${problem}. Set handleInvalid to 'keep' for an extra index, or to 'skip' to drop such rows.`;
  return new CinderError(label === null ? 'NULL_VALUE' : 'INVALID_VALUE', reason, { row });
}

/** Gives each label its position in a list. */
export class LabelIndex {
  private readonly positions: ReadonlyMap<string | null, number>;
  private byValue?: ReturnType<typeof labelsByValue>;

  /** `isUntyped` says whether the type of the column that the labels came from is unknown. */
  constructor(
    readonly labels: readonly string[],
    private readonly isUntyped: boolean,
  ) {
    this.positions = positionsOf(labels);
  }

  /** The types of column that can be indexed. */
  get accepted(): Accepted {
    const isFlag = (type: DataType): boolean =>
      type === 'boolean' && (this.#find('true', type) ?? this.#find('false', type)) !== undefined;
    return { ...LABELS, includes: (type) => LABELS.includes(type) || (this.isUntyped && isFlag(type)) };
  }

  #find(label: string | null, type: DataType): number | undefined {
    const position = this.positions.get(label);
    if (position !== undefined || label === null || type === 'string') return position;
    // With ANSI mode off, Spark writes a small decimal with an exponent.
    if (!this.isUntyped) return this.positions.get(withExponent(label));
    return (this.byValue ??= labelsByValue(this.labels))(label);
  }

  /** Plans a nominal column of indices, and gives its field. */
  derive(planner: Planner, input: Field, name: string, handling: InvalidHandling): Field {
    const extra = this.labels.length;
    const labels = handling === 'keep' ? [...this.labels, UNKNOWN_LABEL] : this.labels;
    const field: Field = { name, type: 'double', attribute: { kind: 'nominal', labels } };
    const format = formatterIn(input);
    const output = planner.derive([input], field, {
      operation: input.type === 'string' ? { kind: 'lookup', indices: this.positions } : undefined,
      row: ([cell]) => {
        const label = cell === null || typeof cell === 'string' ? cell : format(cell);
        const index = this.#find(label, input.type);
        if (index === undefined && handling === 'error') throw unseen(label);
        return index ?? (handling === 'keep' ? extra : null);
      },
      column: ([column]) => this.#indexColumn(dictionaryOf(column, format), column.type, handling),
    });
    // A NaN is dropped even where the text "NaN" is a label.
    if (handling === 'skip') skipMissing(planner, [input, output]);
    return output;
  }

  /** A row to skip is null. */
  #indexColumn({ labels, codes }: Dictionary, type: DataType, handling: InvalidHandling): NumberColumn {
    const extra = this.labels.length;
    const indexOfCode = new Int32Array(labels.length);
    labels.forEach((label, code) => (indexOfCode[code] = this.#find(label, type) ?? extra));
    const indices = allocate(indexStorage(extra), codes.length);
    for (let row = 0; row < codes.length; row++) indices[row] = indexOfCode[codes[row]];

    const row = handling === 'keep' ? -1 : indices.indexOf(extra);
    if (row < 0) return new NumberColumn('double', indices);
    if (handling === 'error') throw unseen(labels[codes[row]], row);
    const validity = new Uint8Array(indices.length);
    for (let i = 0; i < indices.length; i++) validity[i] = Number(indices[i] !== extra);
    return new NumberColumn('double', indices, validity);
  }
}
