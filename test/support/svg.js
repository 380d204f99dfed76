const TOKEN = /<(\w+)((?: [\w-]+="[^"<]*")*)(\/?)>|<\/(\w+)>|((?:[^<&]|&#\d+;)+)/y;
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

const unescaped = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code));

/** Each element in order, with its text and the classes of the groups around it. Throws unless it is well-formed. */
export function parseSvg(svg) {
  if (NOT_XML.test(svg)) throw new Error('The SVG holds a character that XML forbids.');
  const source = svg.trimEnd();
  const elements = [];
  const open = [];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < source.length;) {
    const at = TOKEN.lastIndex;
    const [token, name, written, isEmpty, closed, text] = TOKEN.exec(source) ?? [];
    if (!token || (closed && open.pop()?.name !== closed))
      throw new Error(`Malformed at ${source.slice(at, at + 40)}`);
    if (text) open.at(-1).text += unescaped(text);
    if (!name) continue;
    const pairs = Array.from(written.matchAll(/ ([\w-]+)="([^"]*)"/g), ([, key, value]) => [
      key,
      unescaped(value),
    ]);
    const groups = open.map(({ attributes }) => attributes.class);
    elements.push({ name, attributes: Object.fromEntries(pairs), text: '', groups });
    if (!isEmpty) open.push(elements.at(-1));
  }
  if (open.length > 0) throw new Error(`<${open.at(-1).name}> is not closed.`);
  return elements;
}
