// Random SQL statements and R formulas over the columns of a table.

/** In a form, `N` stands for a number, `I` a whole one, `S` a string, `B` a condition and `D` a date. */
const FORMS = {
  N: [
    ...['(#N + #N)', '(#N - #N)', '(#N * #N)', 'try_divide(#N, #N)', '(#N / 4)', 'try_mod(#N, 3)', '(- #N)'],
    ...['abs(#N)', 'sqrt(#N)', 'round(#N, 1)', 'bround(#N)', 'sign(#N)', 'greatest(#N, #N)', 'least(#N, #N)'],
    ...['coalesce(#N, #N)', 'nanvl(#N, 0)', 'nullif(#N, #N)', 'if(#B, #N, #N)', 'double(#N)', '#I', '#I'],
    ...['CASE WHEN #B THEN #N WHEN #B THEN #N END', 'try_cast(#S AS DOUBLE)'],
  ],
  I: [
    ...['length(#S)', 'instr(#S, #S)', 'ascii(#S)', 'try_cast(#N AS INT)', 'pmod(#I, 3)', '(#I DIV 2)'],
    ...[
      'floor(#N)',
      'int(#B)',
      'year(#D)',
      'dayofweek(#D)',
      'weekofyear(#D)',
      'datediff(#D, #D)',
      '(#I & 6)',
    ],
  ],
  S: [
    ...['upper(#S)', 'lower(#S)', 'trim(#S)', 'reverse(#S)', '(#S || #S)', "concat_ws('-', #S, #S)"],
    ...[
      'substring(#S, 2, 3)',
      'right(#S, 2)',
      "lpad(#S, 4, 'é.')",
      "replace(#S, 'e', '😀')",
      'repeat(#S, 2)',
    ],
    ...["translate(#S, 'aé', 'x')", "regexp_replace(#S, '[aeiou]+', '<$0>')", "split_part(#S, ' ', 2)"],
    ...["regexp_extract(#S, '(\\\\w+)', 1)", 'string(#I)', 'string(#D)', 'string(#B)', 'nvl(#S, #S)'],
  ],
  B: [
    ...['(#N < #N)', '(#N >= #N)', '(#N = #N)', '(#N <=> #N)', '(#S < #S)', '(#S != #S)', '(#D > #D)'],
    ...['(#B AND #B)', '(#B OR #B)', '(NOT #B)', '(#N IS NULL)', '(#S IS NOT NULL)', 'isnan(#N)'],
    ...[
      '(#N BETWEEN 0 AND 3)',
      '(#I IN (0, 1, 4))',
      "(#S LIKE '%e_%')",
      "(#S ILIKE 'b%')",
      "(#S RLIKE '^\\\\w')",
    ],
  ],
  D: ['date_add(#D, 45)', 'to_date(#D)', 'greatest(#D, #D)'],
};
const LEAVES = {
  N: { types: /^(double|float|int|bigint)$/, literals: ['2', '0.5D', '-1.5D', '3L'] },
  I: { types: /^(int|bigint)$/, literals: ['1', '7'] },
  S: { types: /^string$/, literals: ["'a'", "'é '"] },
  B: { types: /^boolean$/, literals: ['(target > 0)'] },
  D: { types: /^(date|timestamp)$/, literals: ["DATE '2020-02-29'"] },
};

function expression(d, columns, kind, depth) {
  if (depth > 0) {
    return d.pick(FORMS[kind]).replace(/#(\w)/g, (_, inner) => expression(d, columns, inner, d.below(depth)));
  }
  const { types, literals } = LEAVES[kind];
  const names = columns.filter(({ type }) => types.test(type)).map(({ name }) => name);
  return d.pick(names.length > 0 && d.chance(0.85) ? names : literals);
}

export function drawStatement(d, columns, newName) {
  const items = d.times(1, 3, () => `${expression(d, columns, d.pick('NNNISSBD'), 3)} AS ${newName()}`);
  if (d.chance(0.3)) items.push(`${d.pick(columns).name} AS ${newName()}`);
  const where = d.chance(0.25) ? ` WHERE ${expression(d, columns, 'B', 2)}` : '';
  return `SELECT *, ${items.join(', ')} FROM __THIS__${where}`;
}

export function drawFormula(d, response, names) {
  const some = (low, high, operator) => d.some(names, low, high).join(operator);
  const term = () =>
    d.one(some(1, 1), some(1, 1), some(1, 1), some(2, 3, ':'), some(2, 2, '*'), `(${some(2, 3, ' + ')})^2`);
  return `${response} ~ ${d.times(1, 3, term).join(' + ')}${d.one('', '', '', ' - 1', ' + 0', ` - ${some(1, 1)}`)}`;
}
