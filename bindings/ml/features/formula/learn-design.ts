import { CinderError } from '../../../base/cinder-error.js';
import type { Column } from '../../../columns/column.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { ANY_TYPE } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import type { Field } from '../../../types/field.js';
import { markMissing } from '../../stage/invalid-rows.js';
import { type Learner, learner } from '../../stage/learner.js';
import { LabelCounts, type LabelOrder, LABELS } from '../categorical/labels.js';
import { type Design, TERM } from './design.js';
import { parseFormula } from './parse.js';
import { resolve } from './terms.js';

interface Choices {
  readonly formula: string;
  readonly forceIndexLabel: boolean;
  readonly handleInvalid: string;
  readonly stringIndexerOrderType: LabelOrder;
}

/** Starts a fit that finds the labels of the formula's text columns and the sizes of its vectors. */
export function learnDesign(planner: Planner, choices: Choices): Learner<Design> {
  const { label, terms: written } = parseFormula(choices.formula);
  const typeOf = (name: string): Field['type'] => planner.input(name, ANY_TYPE).type;
  const dot = planner.names.filter((name) => name !== label && TERM.includes(typeOf(name)));
  const { terms, hasIntercept } = resolve(written, dot);

  const fields = [...new Set(terms.flat())].sort().map((name) => planner.input(name, TERM));
  const alone = new Set(terms.flatMap((term) => (term.length === 1 ? term : [])));
  const counts = new Map(
    fields.filter(({ type }) => type === 'string').map((field) => [field, new LabelCounts()]),
  );
  const sizes = new Map(fields.filter(({ type }) => type === 'vector').map((field) => [field, field.size]));
  const isIndexed = choices.forceIndexLabel || (planner.has(label) && typeOf(label) === 'string');
  const response = isIndexed ? new LabelCounts() : undefined;

  const needsRows = counts.size > 0 || [...sizes.values()].includes(undefined);

  return learner({
    inputs: response ? [...fields, planner.input(label, LABELS)] : needsRows ? fields : [],
    accumulate(columns: Column[]) {
      if (columns.length === 0) return;
      // Spark fits one stage after another, so a row that one skips is not counted by the next.
      const kept = choices.handleInvalid === 'skip' ? new Uint8Array(columns[0]?.length).fill(1) : undefined;
      fields.forEach((field, i) => {
        const column = columns[i];
        if (column instanceof VectorColumn) sizes.set(field, sizes.get(field) ?? column.firstSize());
        counts.get(field)?.accumulate(column, kept);
        if (kept && counts.has(field)) markMissing(column, kept);
      });
      fields.forEach(({ name }, i) => kept && alone.has(name) && markMissing(columns[i], kept));
      response?.accumulate(columns[fields.length], kept);
    },
    finish: () => ({
      label,
      terms,
      hasIntercept,
      textColumns: Array.from(counts, ([{ name }, each]) => ({
        name,
        labels: each.finish(choices.stringIndexerOrderType),
      })),
      vectorColumns: Array.from(sizes, ([{ name }, size]) => {
        if (size !== undefined) return { name, size };
        throw new CinderError('EMPTY_INPUT', 'There is no vector to take the size from.', { column: name });
      }),
      responseLabels: response?.finish('frequencyDesc') ?? null,
      alwaysDropsLast: false,
    }),
  });
}
