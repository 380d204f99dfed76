// What every selector learns, and how its model applies that.
import type { Attribute } from '../../data/field.js';
import { integerIn, listOf, type Rule } from '../../errors/rules.js';
import type { Planner } from '../../stage/planner.js';
import { planSlice } from '../vectors/slice-map.js';

/** Spark saves the slots in order of p-value, so any order is taken. They are kept ascending. */
function slotSet(): Rule<readonly number[], readonly number[]> {
  const slots = listOf(integerIn(0));
  return {
    expected: 'an array of slot numbers, none of them twice',
    read(value) {
      const sorted = slots
        .read(value)
        ?.slice()
        .sort((a, b) => a - b);
      return sorted?.every((slot, i) => slot !== sorted[i - 1]) ? Object.freeze(sorted) : undefined;
    },
  };
}

export const learnt = { selectedFeatures: slotSet() };

/** Each kept slot keeps its attribute. If the input has none, they are all of the kind `assumed`. */
export function planSelection(
  planner: Planner,
  { featuresCol, outputCol }: { featuresCol: string; outputCol: string },
  selected: readonly number[],
  assumed: Attribute['kind'],
): void {
  const input = planner.vectors(featuresCol);
  const slots = (): Attribute[] => {
    const all = input.slots?.();
    return selected.map((slot) => all?.[slot] ?? { kind: assumed });
  };
  planSlice(planner, input, outputCol, selected, slots);
}
