import { CinderError } from '../../../base/errors.js';
import type { Column } from '../../../columns/column.js';
import { rowsWhere } from '../../../columns/storage.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import type { Learner } from '../../../exec/fit/learner.js';
import { ANY_TYPE } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { markMissing } from '../../../plan/skip-missing.js';
import type { Accumulator } from '../../../stats/accumulator.js';
import { type LabelOrder, orderedLabels } from '../../../stats/label-counts.js';
import type { Field } from '../../../types/field.js';
import { LABELS } from '../categorical/labels.js';
import { type Design, TERM } from './design.js';
import { parseFormula } from './parse.js';
import { resolve } from './terms.js';

interface Settings {
  readonly formula: string;
  readonly featuresCol: string;
  readonly labelCol: string;
  readonly forceIndexLabel: boolean;
  readonly handleInvalid: string;
  readonly stringIndexerOrderType: LabelOrder;
}

/** Starts a fit that finds the labels of the formula's text columns and the sizes of its vectors. */
export function learnDesign(planner: Planner, settings: Settings): Learner<Design> {
  const { label, terms: written } = parseFormula(settings.formula);
  const typeOf = (name: string): Field['type'] => planner.input(name, ANY_TYPE).type;
  const labelColumn = planner.find(label);
  const hasLabel = labelColumn !== undefined;
  const dot = planner.names.filter((name) => name !== labelColumn && TERM.includes(typeOf(name)));
  const { terms, hasIntercept } = resolve(written, dot);

  const names = [...new Set(terms.flat())].sort();
  const fields = names.map((name) => planner.input(name, TERM));
  const nameOf = new Map(fields.map((field, i) => [field, names[i]]));
  const alone = new Set(terms.flatMap((term) => (term.length === 1 ? term : [])));
  const texts = fields.filter(({ type }) => type === 'string');
  const counts = new Map(
    texts.map((field) => [field, orderedLabels(field, settings.stringIndexerOrderType)]),
  );
  const sizes = new Map(fields.filter(({ type }) => type === 'vector').map((field) => [field, field.size]));
  const isIndexed = settings.forceIndexLabel || (hasLabel && typeOf(label) === 'string');
  const indexed = isIndexed ? planner.input(label, LABELS) : undefined;
  const response = indexed && orderedLabels(indexed, 'frequencyDesc');

  const needsRows = counts.size > 0 || [...sizes.values()].includes(undefined);
  const skips = settings.handleInvalid === 'skip';
  const inputs = indexed ? [...fields, indexed] : needsRows ? fields : [];
  const accumulator: Accumulator<Column[], Design> = {
    add(columns) {
      // Spark fits one stage after another, so a row that one skips is not counted by the next.
      const kept = skips ? new Uint8Array(columns[0].length).fill(1) : undefined;
      const keptOf = (column: Column): Column => (kept?.includes(0) ? column.take(rowsWhere(kept)) : column);
      fields.forEach((field, i) => {
        const column = columns[i];
        if (column instanceof VectorColumn) sizes.set(field, sizes.get(field) ?? column.firstSize());
        counts.get(field)?.add(keptOf(column));
        if (kept && counts.has(field)) markMissing(column, kept);
      });
      names.forEach((name, i) => kept && alone.has(name) && markMissing(columns[i], kept));
      response?.add(keptOf(columns[fields.length]));
    },
    finish: () => ({
      label,
      terms,
      hasIntercept,
      textColumns: Array.from(counts, ([field, each]) => ({
        name: nameOf.get(field)!,
        labels: each.finish(),
      })),
      vectorColumns: Array.from(sizes, ([field, size]) => {
        const name = nameOf.get(field)!;
        if (size !== undefined) return { name, size };
        throw new CinderError('EMPTY_INPUT', 'There is no vector to take the size from.', { column: name });
      }),
      responseLabels: response?.finish() ?? null,
      alwaysDropsLast: false,
    }),
  };
  const { featuresCol, labelCol } = settings;
  const outputs = hasLabel && !planner.has(labelCol) ? [featuresCol, labelCol] : [featuresCol];
  return { inputs, outputs, accumulator, drops: skips ? 'others' : undefined };
}
