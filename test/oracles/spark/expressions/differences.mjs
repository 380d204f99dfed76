// Where an expression's answer is known to differ from Spark's. docs/sql.md lists each of these.
// A rule is given the `expression`, both answers (`ours`, `sparks`), the `part` and `row` that differ, `ansi` and `isSpark3`.

const hasNull = (expression) => /(?<!IS |IS NOT )\bNULL\b/.test(expression);

const IN_EVERY_MODE = {
  'a date that JavaScript cannot hold, or text that only Spark reads': ({ ours }) =>
    ours.code === 'UNSUPPORTED' && /beyond those that a JavaScript Date|Spark may read/.test(ours.message),
  'a bare NULL that Spark refuses or rewrites': ({ expression, ours, sparks }) =>
    hasNull(expression) && ours.code !== 'WRONG_TYPE' && (sparks.refused || /AS `NULL/.test(sparks.name)),
  'an interval, or a date plus NULL': ({ expression, part, ours, sparks }) =>
    sparks.type?.startsWith('interval') ||
    (sparks.type &&
      / [-+] /.test(sparks.name) &&
      /cannot take (date|timestamp)( with void)?\./.test(ours.message)) ||
    (part !== 'cell' && /(to_date\(.*\)|dt|ts) [-+] NULL\)|NULL [-+] (to_date|dt|ts)/.test(expression)),
  'days as text, which Spark takes only as a constant whole number': ({ expression, ours, sparks }) =>
    /date_(add|sub)/.test(expression) &&
    ours.code !== 'WRONG_TYPE' &&
    /CAST_INVALID_INPUT/.test(sparks.refused),
  "a failing part that Spark's optimizer skips": ({ expression, ours, sparks }) =>
    ours.code === 'INVALID_VALUE' &&
    sparks.cells &&
    (hasNull(expression) || /nvl2|IS (NOT )?NULL|is(not)?null/.test(expression)),
  "a failing constant that Spark's optimizer evaluates": ({ ours, sparks, expression }) =>
    ours.cells && expression.includes(/The value ('.*?') of/.exec(sparks.failed)?.[1]),
  "a rounding to float that Spark's optimizer drops": ({ expression, part, row, ours, sparks }) =>
    part === 'cell' &&
    /float\(|AS FLOAT/.test(expression) &&
    sparks.type === 'double' &&
    ours.cells[row] === Math.fround(sparks.cells[row]),
  'arrays that are compared, joined or reversed': ({ ours, sparks }) =>
    !sparks.refused && /cannot take array<\w+>\./.test(ours.message),
  'a function that Spark 3 lacks': ({ isSpark3, sparks }) => isSpark3 && /`try_mod`/.test(sparks.refused),
};

/** With ANSI mode off the library follows Spark 3.5, from which Spark 4 has moved in these. */
const SINCE_SPARK_4 = {
  'the name of BETWEEN or ESCAPE': ({ expression, part }) =>
    part === 'name' && /BETWEEN|ESCAPE/.test(expression),
  'a doubled quote': ({ expression, part }) => part !== 'error' && /\w''\w/.test(expression),
  'a timestamp that overflows an int': ({ expression, part }) =>
    part === 'cell' &&
    /\bts\b|timestamp/i.test(expression) &&
    /(?<!TRY_)CAST\(.* AS INT\)|\bint\(/.test(expression),
  'decimals whose common type has over 38 digits': ({ expression, part }) =>
    part === 'cell' &&
    /DECIMAL\(38,(0|18)\)|9{20}/.test(expression) &&
    /[=<>]| IN |BETWEEN|CASE|if|nvl|coalesce|greatest|least/.test(expression),
  'text that is compared with a decimal': ({ expression, part }) =>
    part === 'cell' &&
    /nullif|CASE|[=<>]|BETWEEN|DISTINCT/.test(expression) &&
    /DECIMAL|\d\.\d+\b|\b[mt]\b/.test(expression) &&
    /\b[nsw]\b|'/.test(expression),
};

/** The name of the listed difference that accounts for a disagreement, if there is one. */
export function listedDifference(found) {
  const rules = { ...IN_EVERY_MODE, ...(!found.ansi && !found.isSpark3 && SINCE_SPARK_4) };
  return Object.keys(rules).find((name) => rules[name](found));
}
