import { integerIn, listOf, type Rule } from '../../../base/validation.js';
import { sliceMap } from '../../../linalg/slice-map.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Planner } from '../../../plan/planner.js';
import type { Attribute } from '../../../types/field.js';
import { type Declared, model, type ModelClass } from '../../stage/define.js';
import { type Learnt, Model } from '../../stage/model.js';
import { columnName, outputName, type Params, withDefault } from '../../stage/param.js';
import { planSlice } from '../vectors/spark-storage.js';

export const selectorParams = {
  /** The vector column to select from. */
  featuresCol: withDefault(columnName, 'features'),
  /** The column of the kept slots, in the order that they had. */
  outputCol: outputName(),
};

/** Spark saves the slots in order of p-value, so any order is taken. They are kept ascending. */
const slotSet: Rule<readonly number[]> = {
  expected: 'an array of slot numbers, none of them twice',
  read(value) {
    const slots = listOf(integerIn(0)).read(value);
    const sorted = slots?.slice().sort((a, b) => a - b);
    return sorted?.every((slot, i) => slot !== sorted[i - 1]) ? Object.freeze(sorted) : undefined;
  },
};

const learnt = { selectedFeatures: slotSet };

/** What a selector learns. */
export type Selection = Learnt<typeof learnt>;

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

/** The base class for one selector's model. */
export function selectorModel<P extends Params>(
  name: string,
  params: P,
): ModelClass<SelectorModel & Declared<P, typeof learnt>, P, typeof learnt> {
  const sparkData = { selectedFeatures: 'array<int>' } as const;
  return model({ name, base: SelectorModel, params, learnt, spark: 'feature', sparkData });
}
