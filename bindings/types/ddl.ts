// Types and schemas as Spark's SQL writes them.
import { CinderError, quote } from '../base/errors.js';

/** Spark's other names for our types. A vector is written as the struct that stores it. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(byte|short|(tiny|small)int|integer)$/, 'int'],
  [/^long$/, 'bigint'],
  [/^real$/, 'float'],
  [/^(string|(var)?char(acter)?\(\d+\))(collate[\w.]+)?$/, 'string'],
  [/^timestamp(_[ln]tz|with(out|local)timezone)$/, 'timestamp'],
  [/^(dec|numeric)\b/, 'decimal'],
  [/^decimal$/, 'decimal(10)'],
  [/^(decimal\(\d+)\)$/, '$1,0)'],
  [/^struct<type:tinyint(notnull)?,size:int,indices:array<int>,values:array<double>>$/, 'vector'],
];

/** Our name for a type of Spark's. Text that names none still names none afterwards. */
export function typeNamed(text: string): string {
  const spelt = text.toLowerCase().replace(/\s/g, '');
  const [arrays] = /^(array<){0,99}/.exec(spelt)!;
  const closers = '>'.repeat(arrays.length / 'array<'.length);
  if (!spelt.endsWith(closers)) return text;
  const item = ALIASES.reduce(
    (name, [pattern, ours]) => name.replace(pattern, ours),
    spelt.slice(arrays.length, spelt.length - closers.length),
  );
  // Only a column can keep a decimal's digits.
  return arrays + (arrays ? item.replace(/^decimal\(\d+,\d+\)$/, 'double') : item) + closers;
}

/** Splits at each comma outside brackets. `tokens` finds those, and whatever hides them. */
export function splitList(text: string, tokens: RegExp): string[] {
  const items: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: token, index } of text.matchAll(tokens)) {
    if (/^\w*[<(]$/.test(token)) depth++;
    else if (/^[>)]$/.test(token)) depth &&= depth - 1;
    else if (token === ',' && depth === 0) {
      items.push(text.slice(start, index));
      start = index + 1;
    }
  }
  return [...items, text.slice(start)];
}

const QUOTED_OR_BRACKET = /`[^`]*`?|(['"])(?:\\.|(?!\1).)*\1?|[<>(),]/gs;

/** A name without the back quotes around it, inside which two stand for one. */
export function unquoted(name: string): string {
  return /^(`[^`]*`)+$/.test(name) ? name.slice(1, -1).replaceAll('``', '`') : name;
}

/** The names and types in text such as ``id INT NOT NULL, `unit price` DECIMAL(10,2)``. */
export function columnsInDdl(ddl: string): [name: string, type: string][] {
  return splitList(ddl.trim().replace(/^struct<(.*)>$/is, '$1'), QUOTED_OR_BRACKET).map((column) => {
    const [, name, rest] = /^((?:`[^`]*`)+|[^\s:`]+)[\s:]+(.+)/s.exec(column.trim()) ?? [];
    if (name) return [unquoted(name), rest.split(/\s(?:not null(?!\s*[,>])|comment|default)\b/i, 1)[0]];
    const reason = `A schema's text must be like "age INT, name STRING", but it has ${quote(column)}.`;
    throw new CinderError('INVALID_ARGUMENT', reason);
  });
}
