// SQL's lengths and positions count code points.
const SURROGATE = /[\ud800-\udfff]/;

/** The UTF-16 units of the character at an index. */
export const widthAt = (text: string, index: number): number => (text.codePointAt(index)! > 0xffff ? 2 : 1);

export function lengthOf(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let length = 0;
  for (let index = 0; index < text.length; index += widthAt(text, index)) length++;
  return length;
}

/** Neither position may be negative. */
export function slice(text: string, start: number, end = Infinity): string {
  if (!SURROGATE.test(text)) return text.slice(start, end);
  const indexOf = (position: number): number => {
    let index = 0;
    for (let passed = 0; passed < position && index < text.length; passed++) index += widthAt(text, index);
    return index;
  };
  return text.slice(indexOf(start), indexOf(end));
}

/** Takes the characters of a set off either end, or both. */
export function strip(text: string, padding: ReadonlySet<string>, atStart: boolean, atEnd: boolean): string {
  let [from, to] = [0, text.length];
  while (atStart && from < to && padding.has(text.slice(from, from + widthAt(text, from))))
    from += widthAt(text, from);
  while (atEnd && from < to && padding.has(text.slice(to - widthAt(text, to - 2), to)))
    to -= widthAt(text, to - 2);
  return text.slice(from, to);
}
