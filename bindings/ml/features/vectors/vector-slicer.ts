import { CinderError, quote, suggest } from '../../../base/errors.js';
import { areDistinct, positionsOf } from '../../../base/safe-map.js';
import { integerIn, listOf, text, where } from '../../../base/validation.js';
import { missingSlot, sliceMap } from '../../../linalg/slice-map.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import type { Attribute, Field } from '../../../types/field.js';
import { transformer } from '../../stage/define.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';
import { planSlice } from './spark-storage.js';

const params = {
  /** The vector column to take slots from. */
  inputCol: required(columnName),
  /** The column of the chosen slots: first those in `indices`, then those in `names`, each in the order given. */
  outputCol: outputName(),
  /** The slots to keep, counted from 0. */
  indices: withDefault(
    where(listOf(integerIn(0)), 'an array of distinct whole numbers from 0', areDistinct),
    [],
  ),
  /** The slots to keep, by the names that a stage such as VectorAssembler gave them. */
  names: withDefault(where(listOf(text), 'an array of distinct slot names', areDistinct), []),
};

/** As in Spark, a name that several slots have means the last of them. */
function slotsNamed(input: Field, names: readonly string[]): number[] {
  if (names.length === 0) return [];
  const slots = input.slots?.() ?? [];
  const wanted = new Set<string | undefined>(names);
  const byName = new Map<string | undefined, number>();
  slots.forEach(({ name }, slot) => wanted.has(name) && byName.set(name, slot));
  return names.map((name) => {
    if (byName.has(name)) return byName.get(name)!;
    const known = slots.flatMap((slot) => slot.name ?? []);
    const advice =
      known.length > 0
        ? suggest(name, known)
        : 'These slots have no names. Use indices, or put this stage in a Pipeline after VectorAssembler.';
    throw new CinderError('INVALID_PARAM', `There is no slot ${quote(name)}. ${advice}`, {
      column: input.name,
    });
  });
}

/** Keeps some slots of a vector, chosen by position or by name. */
export class VectorSlicer extends transformer({ name: 'VectorSlicer', params, spark: 'feature' }) {
  /** A vector on its own has no slot names. */
  override vectorMap(): VectorMap | undefined {
    return this.params.names.length > 0 ? undefined : sliceMap(this.#withIndices([]));
  }

  protected override plan(planner: Planner): void {
    const { inputCol, outputCol, names } = this.params;
    const input = planner.vectors(inputCol);
    const chosen = this.#withIndices(slotsNamed(input, names));
    const beyond = chosen.find((slot) => slot >= (input.size ?? Infinity));
    if (beyond !== undefined) throw missingSlot(beyond, input.size!).at({ column: inputCol });

    const pick = (all: readonly Attribute[]): Attribute[] =>
      chosen.map((slot) => all[slot] ?? { kind: 'numeric' });
    const slots = input.slots && (() => pick(input.slots!()));
    planSlice(planner, input, outputCol, chosen, slots);
  }

  #withIndices(named: readonly number[]): number[] {
    const chosen = [...this.params.indices, ...named];
    if (chosen.length === 0)
      throw new CinderError('MISSING_PARAM', 'Choose at least one slot, in indices or in names.');
    if (areDistinct(chosen)) return chosen;
    const indices = positionsOf(this.params.indices);
    const twice = named.findIndex((slot) => indices.has(slot));
    const reason = `Slot ${named[twice]} is in indices, and in names as ${quote(this.params.names[twice])}. Choose it once.`;
    throw new CinderError('INVALID_PARAM', reason);
  }
}
