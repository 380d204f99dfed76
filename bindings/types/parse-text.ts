// Numbers and booleans as Spark's casts read them. Each function gives `undefined` for text that is not of its type.

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Takes spaces and control characters off the ends. Spark leaves U+007F on a number that may have a fraction. */
export function trimControls(text: string, takesDelete = true): string {
  const isPadding = (index: number): boolean => text[index] <= ' ' || (takesDelete && text[index] === '\x7f');
  let [start, end] = [0, text.length];
  while (start < end && isPadding(start)) start++;
  while (start < end && isPadding(end - 1)) end--;
  return text.slice(start, end);
}

export function decimalText(text: string): string | undefined {
  return DECIMAL.exec(trimControls(text, false))?.[0];
}

export function integerText(text: string): string | undefined {
  return /^[+-]?\d+$/.exec(trimControls(text))?.[0];
}

export function textToDouble(text: string): number | undefined {
  const trimmed = trimControls(text, false);
  if (DECIMAL.test(trimmed)) return Number(trimmed);
  if (/[df]$/i.test(trimmed) && DECIMAL.test(trimmed.slice(0, -1))) return Number(trimmed.slice(0, -1));
  if (/^[+-]?inf(inity)?$/i.test(trimmed)) return trimmed[0] === '-' ? -Infinity : Infinity;
  return /^([+-]NaN|[Nn][Aa][Nn])$/.test(trimmed) ? NaN : undefined;
}

export function textToBoolean(text: string): boolean | undefined {
  const word = /^(?:(t|true|y|yes|1)|f|false|n|no|0)$/i.exec(trimControls(text));
  return word ? word[1] !== undefined : undefined;
}
