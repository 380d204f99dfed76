import { integerIn, listOf, type Rule } from '../../../base/validation.js';
import { sliceMap } from '../../../linalg/slice-map.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import type { Attribute } from '../../../types/field.js';
import { Model } from '../../stage/model.js';
import type { Params } from '../../stage/param.js';
import { planSlice } from '../vectors/spark-storage.js';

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

/** A model that keeps the slots which its estimator chose. */
export abstract class SelectorModel extends Model<Params, typeof learnt> {
  /** The slots that are kept, ascending. */
  get selectedFeatures(): readonly number[] {
    return this.learnt.selectedFeatures;
  }

  /** @internal The kind of every kept slot, if the input has no attributes for them to keep. */
  assumedKind(): Attribute['kind'] {
    return 'numeric';
  }

  override vectorMap(): VectorMap {
    return sliceMap(this.selectedFeatures);
  }

  protected override plan(planner: Planner): void {
    const input = planner.vectors(this.read('featuresCol') as string);
    const slots = (): Attribute[] => {
      const all = input.slots?.();
      return this.selectedFeatures.map((slot) => all?.[slot] ?? { kind: this.assumedKind() });
    };
    planSlice(planner, input, this.read('outputCol') as string, this.selectedFeatures, slots);
  }
}
