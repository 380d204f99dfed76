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
