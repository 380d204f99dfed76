// A fitted formula, and the plan that makes its features out of the other stages.
import { CinderError } from '../../../base/errors.js';
import { checkAllocation } from '../../../base/limits.js';
import { flag, integerIn, listOf, nullable, recordOf, text, where } from '../../../base/validation.js';
import { type Accepted, VECTOR } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { isNumeric } from '../../../types/data-type.js';
import type { Field } from '../../../types/field.js';
import type { Learnt } from '../../stage/model.js';
import type { InvalidHandling } from '../../stage/param.js';
import type { Transformer } from '../../stage/transformer.js';
import { Interaction } from '../categorical/interaction.js';
import { LabelIndex, labelList } from '../categorical/labels.js';
import { deriveOneHot } from '../categorical/one-hot.js';
import { VectorAssembler } from '../vectors/vector-assembler.js';

export const design = {
  /** The response's column, or '' if there is none. */
  label: text,
  /** The columns of each term: one, or several for an interaction. */
  terms: listOf(where(listOf(text), 'an array of one or more column names', (term) => term.length > 0)),
  hasIntercept: flag,
  textColumns: listOf(recordOf({ name: text, labels: labelList })),
  vectorColumns: listOf(recordOf({ name: text, size: integerIn(0) })),
  /** The response's labels, if it is indexed. */
  responseLabels: nullable(labelList),
  /** Before 2.3, Spark dropped each text column's last category even with no intercept. */
  alwaysDropsLast: nullable(flag),
};

export type Design = Learnt<typeof design>;

/** The types that a term may have, and that `.` stands for. */
export const TERM: Accepted = {
  expected: 'numeric, boolean, a string or a vector',
  usual: 'double',
  includes: (type) => isNumeric(type) || ['boolean', 'string', 'vector'].includes(type),
};

export const NUMBER_OR_FLAG: Accepted = {
  expected: 'numeric or boolean',
  usual: 'double',
  includes: (type) => isNumeric(type) || type === 'boolean',
};

/** Before 2.3, Spark did not note which terms are vectors. */
const NOT_TEXT: Accepted = {
  expected: 'numeric, boolean or a vector',
  usual: 'double',
  includes: (type) => NUMBER_OR_FLAG.includes(type) || VECTOR.includes(type),
};

/** With no intercept, the first text term needs no category to serve as the reference, so it keeps them all. */
export function completeTerm(fitted: Design): readonly string[] | undefined {
  if (fitted.hasIntercept || fitted.alwaysDropsLast) return undefined;
  const names = new Set(fitted.textColumns.map(({ name }) => name));
  return fitted.terms.find((term) => term.length === 1 && names.has(term[0]));
}

/** VectorAssembler starts a slot's name with its column's, but an interaction has no column to be named for. */
const UNNAMED = '\0';

/** Plans the stage that `make` gives for these fields, and gives its output. */
function planInner(
  planner: Planner,
  fields: readonly Field[],
  make: (inputCols: string[]) => Transformer,
): Field {
  const named = new Map(fields.map((field, i) => [String(i), field]));
  return planner.subplan(named, make([...named.keys()]))[0];
}

function sizedVectors(planner: Planner, name: string, size: number): Field {
  const input = planner.vectors(planner.input(name, VECTOR));
  if (input.size === undefined) return planner.relabel(input, { size });
  if (input.size === size) return input;
  const reason = `Its vectors have size ${input.size}, but had size ${size} in training.`;
  throw new CinderError('SIZE_MISMATCH', reason, { column: name });
}

/** A slot is named as the formula spells its column. */
function asWritten(planner: Planner, input: Field, name: string): Field {
  if (input.name === name) return input;
  return planner.relabel(VECTOR.includes(input.type) ? input : planner.numbers(input), { name });
}

/** The same values, once it is clear that a table has room for the products. Each is small, but all are held at once. */
function checkingAllocation(planner: Planner, input: Field, products: number): Field {
  return planner.derive([input], input, {
    row: ([cell]) => cell,
    column([column]) {
      checkAllocation(`${products} interactions in ${column.length} rows`, products * column.length * 8);
      return column;
    },
  });
}

/** Plans the vector of features, and gives its field. */
export function deriveFeatures(
  planner: Planner,
  fitted: Design,
  name: string,
  handleInvalid: InvalidHandling,
  isUntyped: boolean,
): Field {
  const indices = new Map<string, Field>();
  for (const { name: column, labels } of fitted.textColumns) {
    const index = new LabelIndex(labels, isUntyped);
    indices.set(column, index.derive(planner, planner.input(column, index.accepted), column, handleInvalid));
  }
  const vectors = new Map(
    fitted.vectorColumns.map((each) => [each.name, sizedVectors(planner, each.name, each.size)]),
  );
  const fieldOf = (column: string): Field =>
    indices.get(column) ??
    vectors.get(column) ??
    planner.input(column, isUntyped ? NOT_TEXT : NUMBER_OR_FLAG);

  const complete = completeTerm(fitted);
  const products = fitted.terms.filter((term) => term.length > 1);
  const outgrowsInput = products.length > new Set(fitted.terms.flat()).size;
  const encoded = fitted.terms.map((term) => {
    const fields = term.map(fieldOf);
    if (outgrowsInput && term === products[0])
      fields[0] = checkingAllocation(planner, fields[0], products.length);
    if (term.length > 1)
      return planInner(planner, fields, (inputCols) => new Interaction({ inputCols, outputCol: UNNAMED }));
    if (!indices.has(term[0])) return asWritten(planner, fields[0], term[0]);
    const categories = fields[0].attribute!.labels!.length;
    const encoding = { categories, dropLast: term !== complete, keepsInvalid: false };
    return deriveOneHot(planner, fields[0], term[0], encoding);
  });

  const assembler = new VectorAssembler({ outputCol: UNNAMED, handleInvalid });
  const features = planInner(planner, encoded, (inputCols) => assembler.setInputCols(inputCols));
  const slots: Field['slots'] = () =>
    features.slots!().map((slot) => ({ ...slot, name: slot.name?.replace(`${UNNAMED}_`, '') }));
  return planner.relabel(features, { name, slots });
}
