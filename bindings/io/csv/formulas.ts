// A spreadsheet runs a cell that starts with one of these characters, unless an apostrophe comes first.
// Text that already starts with such an apostrophe gets one more, so that the escaping can be undone.
const FORMULA = /^'*([\t\r]|\s*[=+\-@])/;

export const escapeFormula = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

export const unescapeFormula = (text: string): string =>
  text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text;
