// Figures and columns for people to read.
import { displayWidth, escapeControls } from '../frame/show.js';

const SIGNIFICANT_DIGITS = 5;

export const withCommas = (count: number): string => String(Math.round(count)).replace(/\B(?=(...)+$)/g, ',');

export const counted = (count: number, noun: string): string =>
  `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Cuts a fraction short, but never the whole part. */
export function rounded(value: number): string {
  const size = Math.abs(value);
  if (size >= 10 ** SIGNIFICANT_DIGITS && size < 1e15) return String(Math.round(value));
  const short = Number(value.toPrecision(SIGNIFICANT_DIGITS));
  return size >= 1e15 && size < Infinity ? short.toExponential() : String(short);
}

export function truncate(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, width - 1).replace(/\p{Cs}$/u, '')}…` : text;
}

export const indented = (lines: readonly string[], width = 2): string[] =>
  lines.map((line) => ' '.repeat(width) + line);

/** A line for each row, with the cells in columns. */
export function alignColumns(
  rows: readonly (readonly string[])[],
  isRight: (column: number) => boolean = () => false,
): string[] {
  const cells = rows.map((row) => row.map(escapeControls));
  const widths: number[] = [];
  for (const row of cells)
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, displayWidth(cell))));
  const padded = (cell: string, i: number): string => {
    const padding = ' '.repeat(widths[i] - displayWidth(cell));
    return isRight(i) ? padding + cell : cell + padding;
  };
  return cells.map((row) => row.map(padded).join('  ').trimEnd());
}
