// Measuring and formatting text. With no DOM there are no font metrics, so widths are generous estimates.

export const FONT_SIZE = 12;
/** So many of the narrowest letters overflow the widest chart. */
const MAX_MEASURED_LENGTH = 4000;

function widthInEms(character: string): number {
  if (character >= '\u1100' && character !== '…') return 1.1;
  if (/[mwMW@%…]/.test(character)) return 0.98;
  if (/[ijltfI.,:;'!| ()]/.test(character)) return 0.38;
  return /\p{Lu}/u.test(character) ? 0.74 : 0.63;
}

export function textWidth(text: string, fontSize = FONT_SIZE): number {
  let ems = 0;
  for (const character of text.slice(0, MAX_MEASURED_LENGTH)) ems += widthInEms(character);
  return Math.ceil(ems * fontSize);
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);
}

/** The text, cut short with an ellipsis if it is wider than `room`. */
export function shorten(text: string, room: number, fontSize = FONT_SIZE): string {
  if (textWidth(text, fontSize) <= room) return text;
  let kept = '';
  let left = room / fontSize - widthInEms('…');
  for (const character of text) {
    if ((left -= widthInEms(character)) < 0) break;
    kept += character;
  }
  return `${kept}…`;
}

/** The same in every locale. Four digits are not grouped, since they are often a year. */
export function formatNumber(value: number, digits = 15): string {
  if (!Number.isFinite(value)) return value < 0 ? '-∞' : '∞';
  const rounded = Number(value.toPrecision(digits)) + 0;
  const magnitude = Math.abs(rounded);
  if (magnitude >= 1e12 || (magnitude > 0 && magnitude < 1e-5))
    return rounded.toExponential().replace('+', '');
  return magnitude < 1e4 ? String(rounded) : rounded.toLocaleString('en-US', { maximumFractionDigits: 11 });
}

/** Never rounds a share to 0% or 100% unless it is that. */
export function formatShare(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  return share > 0.999 && share < 1 - 1e-9 ? '>99.9%' : `${Number((share * 100).toFixed(1))}%`;
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function countAndShare(count: number, total: number): string {
  return count === 0 ? '0' : `${formatNumber(count)} (${formatShare(count / total)})`;
}
