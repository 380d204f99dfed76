import { CinderError } from '../base/errors.js';
import { SafeMap } from '../base/safe-map.js';
import { isMissing } from '../columns/missing.js';
import type { Table } from '../columns/table.js';
import { type Cell, isScalar } from '../types/data-type.js';
import { formatCell } from '../types/format-cell.js';
import { binName } from './bins.js';

const MAX_CATEGORIES = 2 ** 20;

export interface Category {
  readonly value: Cell;
  /** The value, or the label that Bucketizer or StringIndexer gave it. */
  readonly name: string;
  count: number;
}

/** Bucketizer's label "0.0, 10.0" reads better as "0 to 10". */
function rangeName(label: string): string {
  const edges = label.split(', ').map(Number);
  return edges.length === 2 && !edges.includes(NaN) ? binName(0, edges) : label;
}

function byValue({ value: a }: Category, { value: b }: Category): number {
  return Number(isMissing(a)) - Number(isMissing(b)) || Number(a! > b!) - Number(a! < b!);
}

/** A column's distinct values in order, with null and NaN last, and the category of each row. A label with no rows has one too. */
export function categoriesOf(table: Table, name: string): { categories: Category[]; ofRow: Category[] } {
  const column = table.column(name);
  const { type, attribute } = table.field(name);
  if (!isScalar(type))
    throw new CinderError('WRONG_TYPE', `It must hold one category in each row, but its type is ${type}.`, {
      column: name,
    });
  const found = new SafeMap<Cell, Category>();
  attribute?.labels?.forEach((label, value) =>
    found.set(value, { value, name: attribute.ordinal ? rangeName(label) : label, count: 0 }),
  );
  const ofRow = column.toArray().map((cell) => {
    const value = cell instanceof Date ? cell.getTime() : cell;
    let category = found.get(value);
    if (!category) {
      if (found.size >= MAX_CATEGORIES) {
        const reason = `It has more than ${MAX_CATEGORIES} distinct values. Put them in buckets first.`;
        throw new CinderError('TOO_LARGE', reason, { column: name });
      }
      const text = Number.isSafeInteger(cell) ? String(cell) : formatCell(cell, type);
      found.set(value, (category = { value, name: text || '""', count: 0 }));
    }
    category.count++;
    return category;
  });
  return { categories: [...found.values()].sort(byValue), ofRow };
}

/** The `count` items with the highest counts, in the order that they had. */
export function mostFrequent<T extends { count: number }>(items: readonly T[], count: number): T[] {
  const kept = new Set([...items].sort((a, b) => b.count - a.count).slice(0, count));
  return items.filter((item) => kept.has(item));
}
