// Random expressions of every operator, function and cast, over the columns of `table.mjs`.
import { dice } from '../random/dice.mjs';
import { drawTable } from './table.mjs';

const each = (names, form) => names.split(' ').map((name) => form.replaceAll('@', name));
const casts = (types) => [
  ...each(types, 'CAST(#X AS @)'),
  ...each(types, 'CAST(#X AS @)'),
  ...each(types, 'TRY_CAST(#X AS @)'),
];

/** These give the kind of their operands, whichever that is. */
const CHOICES = [
  ...each('coalesce ifnull nvl nullif greatest least', '@(#K, #K)'),
  ...each('coalesce greatest', '@(#K, #K, #K)'),
  ...['if(#B, #K, #K)', 'nvl2(#X, #K, #K)', 'CASE WHEN #B THEN #K END'],
  ...['CASE WHEN #B THEN #K WHEN #B THEN #K ELSE #K END', 'CASE #N WHEN #N THEN #K WHEN #N THEN #K END'],
];

/** In a form, `N` stands for a number, `I` a whole one, `C` a small count, `S` a string, `B` a condition, `D` a date or time, `A` an array and `X` any scalar. */
const FORMS = {
  N: [
    ...each('+ - * / % + - * /', '(#N @ #N)'),
    ...each('mod pmod try_add try_subtract try_multiply try_divide try_mod nanvl', '@(#N, #N)'),
    ...each('- +', '(@ #N)'),
    ...each(
      'abs negative positive sign signum round bround rint floor ceil ceiling sqrt degrees radians',
      '@(#N)',
    ),
    ...each('1 2 -1 -9', 'round(#N, @)'),
    ...each('1 -1', 'bround(#N, @)'),
    ...casts('FLOAT DOUBLE DECIMAL DECIMAL(4,2) DECIMAL(20,8) DECIMAL(38,0) DECIMAL(38,18)'),
    ...['double(#X)', 'float(#X)', 'pi()', 'e()', 'ad[#C]', 'element_at(ad, #C)'],
  ],
  I: [
    ...each('+ - * % DIV & | ^', '(#I @ #I)'),
    ...['(#N DIV #N)', '(~ #I)', '(- #I)', 'abs(#I)', 'pmod(#I, #I)', 'int(#X)', 'bigint(#X)'],
    ...casts('INT BIGINT INT BIGINT'),
    ...each('length len char_length character_length ascii', '@(#S)'),
    ...each('instr locate position', '@(#S, #S)'),
    ...each(
      'year quarter month day dayofmonth dayofweek weekday dayofyear weekofyear hour minute second',
      '@(#D)',
    ),
    ...[
      'locate(#S, #S, #C)',
      'position(#S IN #S)',
      'datediff(#D, #D)',
      'size(#A)',
      'size(#A)',
      'ai[#C]',
      'element_at(ai, #C)',
    ],
  ],
  S: [
    ...each('lower lcase upper ucase initcap trim ltrim rtrim btrim reverse', '@(#S)'),
    ...each('left right repeat substr lpad', '@(#S, #C)'),
    ...each('lpad rpad', '@(#S, #C, #S)'),
    ...each('replace translate concat concat_ws', '@(#S, #S, #S)'),
    ...each('BOTH LEADING TRAILING', 'trim(@ #S FROM #S)'),
    ...casts('STRING STRING'),
    ...[
      '(#S || #X)',
      'substring(#S, #C, #C)',
      'substring(#S FROM #C)',
      'btrim(#S, #S)',
      'replace(#S, #S)',
      'string(#X)',
      'string(#A)',
    ],
    ...[
      "concat_ws('-', #A, #X)",
      "split_part(#S, ' ', #C)",
      'split_part(#S, #S, #C)',
      'aw[#C]',
      'element_at(#A, #C)',
      '#A[#C]',
    ],
    ...[
      "regexp_extract(#S, '([a-z])(\\\\d*)', #C)",
      "regexp_extract(#S, '(\\\\d+)')",
      "regexp_replace(#S, '[ae1]', '<$0>')",
    ],
  ],
  B: [
    ...each('= == != <> < <= > >= <=>', '(#N @ #N)'),
    ...each('= != < >= <=>', '(#X @ #X)'),
    ...each('S D B', '(#@ = #@)'),
    ...each('S D', '(#@ < #@)'),
    ...each('N S D X', '(#@ IN (#@, #@))'),
    ...each('N D X', '(#@ BETWEEN #@ AND #@)'),
    ...each('AND OR', '(#B @ #B)'),
    ...each('TRUE FALSE', '(#B IS @)'),
    ...each('LIKE ILIKE', "(#S @ '%a_%')"),
    ...each('contains startswith endswith', '@(#S, #S)'),
    ...each('isnull isnotnull', '@(#X)'),
    ...casts('BOOLEAN'),
    ...[
      '(NOT #B)',
      '(#B IS NOT TRUE)',
      '(#X IS NULL)',
      '(#A IS NOT NULL)',
      '(#X IS DISTINCT FROM #X)',
      '(#N NOT IN (1, 2.5))',
    ],
    ...[
      '(#N NOT BETWEEN 0 AND 2)',
      'isnan(#N)',
      'boolean(#X)',
      '(#S LIKE s)',
      "(#S NOT LIKE '!%%' ESCAPE '!')",
    ],
    ...["(#S RLIKE '^\\\\d')", "rlike(#S, 'a|1')", "regexp_like(#S, '[A-Z]')"],
  ],
  D: [
    ...each('date_add date_sub', '@(#D, #C)'),
    ...each('to_date to_timestamp date timestamp', '@(#D)'),
    ...each('+ -', '(to_date(#D) @ #C)'),
    ...casts('DATE TIMESTAMP'),
  ],
  A: ["split(#S, ',')", "split(#S, '')", "split(#S, '[ .]', #C)"],
};

/** Their last bit may differ from Java's, which anything around them could magnify. So they only stand outermost. */
const INEXACT = [
  ...each('cbrt exp expm1 ln log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh', '@(#N)'),
  ...each('pow power atan2 hypot log', '@(#N, #N)'),
];

export const isInexact = (expression) => INEXACT.some((form) => expression.startsWith(form.split('#')[0]));

/** Columns, and then literals. */
const LEAVES = {
  N: [
    ['i', 'l', 'f', 'f', 'd', 'd', 'n', 'm', 't', 'CAST(j AS DECIMAL(12,2))', 'TRY_CAST(d AS DECIMAL(10,3))'],
    [
      '0',
      '1',
      '3',
      '2L',
      '0.0',
      '1.0',
      '1.5',
      '-0.25',
      '0.00000001',
      '99999999999999999999.5',
      '0.1D',
      '1e3',
      '0.1F',
      "'2'",
      "'1.5'",
    ],
  ],
  I: [
    ['i', 'j', 'l'],
    ['0', '1', '-1', '7', '2147483647', '3L', '9223372036854775807L'],
  ],
  C: [
    ['(i % 4)', '(j % 3)'],
    ['0', '1', '2', '3', '-1', '5', '2L', "'2'", '1.5'],
  ],
  S: [
    ['s', 's', 'n', 'w'],
    ["'a'", "''", "' '", "'1'", "'é,'", "'true'", "'it''s'"],
  ],
  B: [
    ['b', 'b', '(i > 1)'],
    ['TRUE', 'FALSE'],
  ],
  D: [
    ['dt', 'ts', 'w'],
    ["DATE '2020-02-29'", "TIMESTAMP '2020-02-29 10:11:12'", "'2020-02-29'"],
  ],
  A: [['ai', 'ad', 'aw'], ['aw']],
};
const SCALARS = 'NNISSBD';

function filled(d, form, kind, depth) {
  return form.replace(/#(\w)/g, (_, hole) => {
    // A count stays small, since it may say how long a string is.
    if (hole === 'C') return drawOperand(d, hole, 0);
    // An operand of another kind tries the rules of coercion.
    const isAny = hole === 'X' || (hole !== 'A' && d.chance(hole === 'K' ? 0.25 : 0.12));
    return drawOperand(d, isAny ? d.pick(SCALARS) : hole === 'K' ? kind : hole, d.below(depth));
  });
}

function drawOperand(d, kind, depth) {
  if (depth > 0) return filled(d, d.pick(d.chance(0.2) ? CHOICES : FORMS[kind]), kind, depth);
  const [columns, literals] = LEAVES[kind];
  return d.chance(0.02) ? 'NULL' : d.pick(d.chance(kind === 'C' ? 0.4 : 0.7) ? columns : literals);
}

function drawExpression(d) {
  const depth = d.between(1, 3);
  return d.chance(0.05)
    ? filled(d, d.pick(INEXACT), 'N', depth)
    : drawOperand(d, d.pick('NNNIISSBBBD'), depth);
}

/** In ANSI mode one bad row fails a whole column and hides its values, so the tables are short and mostly plain. */
export function drawBatch(seed, index, size, ansi) {
  const d = dice(seed * 100003 + index);
  const expressions = Array.from({ length: size }, () => drawExpression(d));
  return { ansi, input: ansi ? drawTable(d, 6, 0.25) : drawTable(d, 30, 0.6), expressions };
}
