import type { Cell, DataFrame, Vector } from 'cinderml';

export interface Window {
  firstRow: number;
  rows: number;
  firstColumn: number;
  columns: number;
}

export interface Rows {
  rowCount: number;
  columnCount: number;
  columns: { name: string; type: string; isNumeric: boolean; cells: (string | null)[] }[];
}

const LONGEST_TEXT = 200;
const MOST_ITEMS = 8;

const numberText = (value: number): string =>
  String(Number.isInteger(value) ? value : Number(value.toPrecision(7)));

function listText<T>(items: ArrayLike<T>, itemText: (item: T, i: number) => string): string {
  const shown = Array.from({ length: Math.min(items.length, MOST_ITEMS) }, (_, i) => itemText(items[i], i));
  return [...shown, ...(items.length > shown.length ? ['…'] : [])].join(', ');
}

function vectorText({ indices, values }: Vector): string {
  const rounded = (value: number): string => String(Number(value.toPrecision(3)));
  if (!indices) return `[${listText(values, rounded)}]`;
  return `{${listText(values, (value, i) => `${indices[i]}: ${rounded(value)}`)}}`;
}

function cellText(cell: Cell, type: string): string {
  if (typeof cell === 'number') return numberText(cell);
  if (cell instanceof Date)
    return type.includes('date') ? cell.toISOString().split('T')[0] : cell.toISOString();
  if (Array.isArray(cell)) return `[${listText<Cell>(cell, (item) => cellText(item, type))}]`;
  if (cell !== null && typeof cell === 'object') return vectorText(cell as Vector);
  const text = String(cell);
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

/** A part of a table, as text to show. The page never holds more. */
export function rowsOf(table: DataFrame, { firstRow, rows, firstColumn, columns }: Window): Rows {
  const length = Math.max(0, Math.min(rows, table.count() - firstRow));
  const numeric = new Set(table.numericColumns);
  return {
    rowCount: table.count(),
    columnCount: table.columns.length,
    columns: table.dtypes.slice(firstColumn, firstColumn + columns).map(([name, type]) => {
      const column = table.column<Cell>(name);
      const cells = Array.from({ length }, (_, i) => column.get(firstRow + i));
      const size = type === 'vector' ? (cells.find(Boolean) as Vector | undefined)?.size : undefined;
      return {
        name,
        type: size === undefined ? type : `vector of ${size.toLocaleString('en')}`,
        isNumeric: numeric.has(name),
        cells: cells.map((cell) => (cell === null ? null : cellText(cell, type))),
      };
    }),
  };
}
