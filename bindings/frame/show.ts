import { tooLarge } from '../base/typed-arrays.js';
import { check, checkOptions, integerIn, rule } from '../base/validation.js';
import type { Table } from '../columns/table.js';
import { formatterIn } from '../types/logical-type.js';

export interface ShowOptions {
  /** The longest cell to print in full. `true`, the default, means 20, and `false` means no limit. */
  truncate?: boolean | number;
}

const DEFAULT_WIDTH = 20;
const NARROWEST_COLUMN = 3;
/** Half of the longest string that V8 can make. */
const MAX_PRINTOUT_LENGTH = 2 ** 28;
/** The letters that Spark counts as two columns wide. */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;
const ESCAPES: Record<number, string> = { 7: 'a', 8: 'b', 9: 't', 10: 'n', 11: 'v', 12: 'f', 13: 'r' };

export function displayWidth(text: string): number {
  return text.length + (text.match(WIDE)?.length ?? 0);
}

/** Spark escapes only the controls in `ESCAPES`. The others could drive a terminal, so they are escaped too. */
export function escapeControls(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => {
    const code = control.charCodeAt(0);
    return `\\${ESCAPES[code] ?? `u${code.toString(16).padStart(4, '0')}`}`;
  });
}

function shorten(text: string, limit: number): string {
  if (limit === 0 || text.length <= limit) return text;
  return limit < 4 ? text.slice(0, limit) : `${text.slice(0, limit - 3)}...`;
}

export function showString(table: Table, rowLimit: unknown, options: unknown): string {
  const wanted = check('The number of rows', rowLimit, integerIn(0, Number.MAX_SAFE_INTEGER));
  const shown = Math.min(table.rowCount, wanted);
  const isLimit = (value: unknown): boolean =>
    typeof value === 'boolean' || integerIn(0).read(value) !== undefined;
  const { truncate = true } = checkOptions(options, {
    truncate: rule<boolean | number>('true, false or a width', isLimit),
  });
  const limit = truncate === true ? DEFAULT_WIDTH : Number(truncate);

  let characters = 0;
  const columns = table.fields.map((field, position) => {
    const format = formatterIn(field);
    const cells = table.columns[position].slice(0, shown).toArray();
    const texts = [
      escapeControls(field.name),
      ...cells.map((cell) => shorten(escapeControls(format(cell, 'NULL')), limit)),
    ];
    const width = texts.reduce((widest, text) => Math.max(widest, displayWidth(text)), NARROWEST_COLUMN);
    // One long cell widens every line.
    if ((characters += (width + 1) * (shown + 4)) > MAX_PRINTOUT_LENGTH) throw tooLarge(characters);
    const padded = texts.map((text) => {
      const padding = ' '.repeat(width - displayWidth(text));
      return limit > 0 ? padding + text : text + padding;
    });
    return { width, padded };
  });

  const border = `+${columns.map(({ width }) => '-'.repeat(width)).join('+')}+\n`;
  const line = (index: number): string => `|${columns.map(({ padded }) => padded[index]).join('|')}|\n`;
  const body = Array.from({ length: shown }, (_, row) => line(row + 1)).join('');
  const footer = shown < table.rowCount ? `only showing top ${shown} ${shown === 1 ? 'row' : 'rows'}` : '';
  return border + line(0) + border + body + border + footer;
}
