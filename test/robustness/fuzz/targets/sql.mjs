import assert from 'node:assert/strict';
import { DataFrame, Pipeline, SQLTransformer, Vectors } from 'cinderml';
import { groups } from '../../../support/cases.js';
import { unlessSlow } from '../../../support/unless-slow.js';
import { bytesOf, mutateBytes } from '../mutate.mjs';

const SCHEMA = [
  ...Object.entries({
    a: 'double',
    f: 'float',
    i: 'int',
    l: 'bigint',
    b: 'boolean',
    s: 'string',
    t: 'string',
  }),
  ...Object.entries({ d: 'date', ts: 'timestamp', w: 'array<string>', v: 'vector', constructor: 'int' }),
  ['__proto__', 'double'],
];
const ROWS = [
  [
    1.5,
    0.25,
    3,
    7,
    true,
    'One two',
    '12',
    new Date(0),
    new Date(1e12),
    ['x', null],
    Vectors.dense([1]),
    1,
    2,
  ],
  [NaN, -0, -1, 2n ** 60n, false, 'é😀 ß', ' 1e2', new Date(-864e5), new Date(-1), ['', 'y'], null, 2, -0.5],
  SCHEMA.map(() => null),
].map((cells) => Object.fromEntries(SCHEMA.map(([name], i) => [name, cells[i]])));
const frame = DataFrame.fromRows(ROWS, SCHEMA);

const OPERANDS = [
  ...SCHEMA.map(([name]) => name),
  ...'0 -1 2 1.50 1e308 2147483647 -2147483648 9223372036854775807 99999999999999999999.5 1e-30BD 999999 NULL true'.split(
    ' ',
  ),
  ...[
    "''",
    "'%_a%'",
    "'(e)|\\\\b'",
    "'$0$1'",
    "'2020-02-29 1:2:3'",
    "'275760-09-13'",
    "repeat('1😀', 99999)",
  ],
];
const CALLS = [
  ...'abs sign floor ceil round sqrt ln exp isnan length upper initcap trim reverse ascii size'.split(' '),
  ...'year weekofyear dayofyear hour to_date to_timestamp int bigint float string boolean timestamp'.split(
    ' ',
  ),
]
  .map((name) => `${name}(#)`)
  .concat(
    'nullif nanvl coalesce greatest pmod round bround pow log try_add try_divide repeat left right btrim instr split rlike element_at date_add datediff'
      .split(' ')
      .map((name) => `${name}(#, #)`),
    'if nvl2 lpad substring locate replace translate split_part concat_ws regexp_extract regexp_replace'
      .split(' ')
      .map((name) => `${name}(#, #, #)`),
    '+ - * / % DIV & || = < >= <=> AND OR LIKE ILIKE'.split(' ').map((symbol) => `(# ${symbol} #)`),
    ['(# BETWEEN # AND #)', '(# IN (#, #))', '(- #)', '(NOT #)', '#[#]', 'CASE # WHEN # THEN # ELSE # END'],
    [
      'try_cast(# AS DECIMAL(38, 10))',
      '#::decimal(5, 2)',
      'try_cast(# AS INT)',
      '(# + # - 1 + i + 1 - a + 1 + 1 + # * 2 + 1)',
    ],
  );

export const samples = () => [
  'SELECT *, a / (1 + i) AS x, x * 2 y, `__proto__` + constructor FROM __THIS__ WHERE i > 0 OR s IS NULL',
  "SELECT * EXCEPT (v, w), trim(BOTH 'O' FROM s) /* a /* b */ */ FROM __THIS__ q |> SET i = q.i + 1, s = 'a\\n' r'\\'; -- c",
  "SELECT position('t' IN s) AS __proto__, substring(s FROM 2 FOR 3), s LIKE 'O!%%' ESCAPE '!', DATE '2020-01-01' + i FROM __THIS__",
  ...groups('spark')
    .find(([name]) => name === 'SQLTransformer')[1]
    .flatMap(({ stages }) => stages.flatMap(({ params }) => params.statement ?? [])),
];
export const words = [
  ...OPERANDS,
  ...CALLS,
  ...'( ) , . * \' " ` /* -- :: |> AS NOT CASE WHEN END FROM'.split(' '),
];

function expression(random, depth) {
  if (depth === 0) return random.pick(OPERANDS);
  return random.pick(CALLS).replaceAll('#', () => expression(random, random.below(depth)));
}

/** Few statements with altered bytes get as far as a row, so half of the inputs have an expression put in. */
export function mutate(sample, random, others) {
  const drawn = `SELECT ${expression(random, 1 + random.below(3))} AS x, ${random.pick(['x', 'string(x)'])} AS y FROM __THIS__`;
  if (random.below(2)) return bytesOf(drawn);
  return mutateBytes(random.pick([sample, drawn, others[random.below(3)]]), random, others, words);
}

export function run(bytes) {
  const statement = new TextDecoder().decode(bytes);
  // A saved input must fail in the same way again, so the mode comes from the input itself.
  const stage = new SQLTransformer({ statement, ansi: bytes.length % 2 === 0 });
  const compare = () => {
    const model = new Pipeline({ stages: [stage] }).fit(frame);
    const whole = model.transform(frame).toRows();
    assert.deepEqual(
      whole,
      ROWS.flatMap((row) => model.transformRow(row) ?? []),
    );
    // With no types to go by, each row has a plan of its own.
    for (const row of ROWS) stage.transformRow(row);
  };
  // These may take the product of their arguments' lengths, or longer.
  if (/like|regexp|split/i.test(statement)) unlessSlow(compare);
  else compare();
}
