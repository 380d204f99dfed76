import { CinderError, quote, within } from '../../base/errors.js';
import { checkOptions, text } from '../../base/validation.js';
import type { Table } from '../../columns/table.js';
import { type DataFrame, tableOf } from '../../frame/data-frame.js';
import { isNumeric } from '../../types/data-type.js';
import { noRows } from '../stage/learners.js';
import { Pipeline } from '../stage/pipeline.js';
import { needsAlias, Recipe } from './recipe.js';
import { type Role, roleOf } from './roles.js';

export interface SuggestOptions {
  /** The column to predict. It is kept out of the features, and indexed into `label` if it is text. */
  label?: string;
}

/** @internal */
export interface Proposal {
  readonly pipeline: Pipeline;
  readonly leftOut: readonly (readonly [name: string, reason: string])[];
}

const REASONS_SHOWN = 5;

const needsSql = (name: string, role: Role): boolean =>
  needsAlias(name) || (role.use === 'numbers' ? Boolean(role.parts) : !/category|hashed/.test(role.use));

/** @internal */
export function propose(table: Table, label?: string): Proposal {
  const { names } = table;
  const recipe = new Recipe(names);
  if (label !== undefined && table.column(label).type === 'string') recipe.indexLabel(label);
  if (table.rowCount === 0) throw noRows();

  const nameCounts = new Map<string, number>();
  for (const name of names) nameCounts.set(name.toLowerCase(), (nameCounts.get(name.toLowerCase()) ?? 0) + 1);
  const candidates = names.filter((name) => name !== label);
  const leftOut: [string, string][] = [];
  for (const name of candidates) {
    const column = table.column(name);
    const role = roleOf(name, column);
    const isUnusableInSql = nameCounts.get(name.toLowerCase())! > 1 || /\$\{|__THIS__/.test(name);
    if (role.use === 'none') leftOut.push([name, role.reason]);
    else if (isUnusableInSql && needsSql(name, role))
      leftOut.push([name, 'named in a way that SQL cannot read']);
    else recipe.add(name, role, isNumeric(column.type));
  }
  if (leftOut.length < candidates.length)
    return { pipeline: new Pipeline({ stages: recipe.finish() }), leftOut };

  const reasons = leftOut.slice(0, REASONS_SHOWN).map(([name, reason]) => `${quote(name)} is ${reason}`);
  const reason = `No column would make a feature: ${reasons.join(', ') || 'there is none but the label'}. Give more data, or choose the stages yourself.`;
  throw new CinderError('EMPTY_INPUT', reason);
}

/**
 * An unfitted pipeline that suits the table's columns: it imputes, encodes, weighs free text by TF-IDF, assembles
 * and scales, and leaves out identifiers. Its last output is `features`, or `features_2` if that name is taken.
 */
export function suggestPipeline(frame: DataFrame, options?: SuggestOptions): Pipeline {
  return within(
    { source: 'suggestPipeline' },
    () => propose(tableOf(frame), checkOptions(options, { label: text }).label).pipeline,
  );
}
