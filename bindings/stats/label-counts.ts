import { SafeMap } from '../base/safe-map.js';
import { compareText, detached } from '../base/text.js';
import type { Column } from '../columns/column.js';
import { checkLabelCount, dictionaryOf } from '../columns/dictionary.js';
import type { Field } from '../types/field.js';
import { formatterIn } from '../types/logical-type.js';
import type { Accumulator } from './accumulator.js';

export type LabelOrder = 'frequencyDesc' | 'frequencyAsc' | 'alphabetDesc' | 'alphabetAsc';

/** A column's labels, in this order. Null and NaN are not labels, and equally frequent ones ascend in either order. */
export function orderedLabels(field: Field, order: LabelOrder): Accumulator<Column, string[]> {
  const format = formatterIn(field);
  const totals = new SafeMap<string, { label: string; count: number }>();
  return {
    add(column) {
      const { labels, codes } = dictionaryOf(column, format);
      const counts = new Uint32Array(labels.length);
      for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
      labels.forEach((label, code) => {
        if (label === null || counts[code] === 0 || (label === 'NaN' && column.type !== 'string')) return;
        const known = totals.get(label);
        if (known) return void (known.count += counts[code]);
        const kept = detached(label);
        checkLabelCount(totals.set(kept, { label: kept, count: counts[code] }).size);
      });
    },
    finish() {
      const direction = order.endsWith('Asc') ? 1 : -1;
      const isByText = order.startsWith('alphabet');
      return [...totals.values()]
        .sort((a, b) =>
          isByText
            ? direction * compareText(a.label, b.label)
            : direction * (a.count - b.count) || compareText(a.label, b.label),
        )
        .map(({ label }) => label);
    },
  };
}
