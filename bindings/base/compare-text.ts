/** Moves surrogates above every other code unit, which is where their code points lie. */
export function unitRank(unit: number): number {
  if (unit < 0xd800) return unit;
  return unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

/** Orders strings as Spark does, by their UTF-8 bytes. `<` differs in putting an emoji before U+E000. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  let i = 0;
  while (i < shared && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return i < shared ? unitRank(a.charCodeAt(i)) - unitRank(b.charCodeAt(i)) : a.length - b.length;
}
