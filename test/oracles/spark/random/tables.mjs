// Random tables in the fixtures' form. Small pools of values make ties.
const LABELS = [
  'a',
  'b',
  'B',
  'c',
  'é',
  'Z',
  'ß',
  '猫',
  '😀',
  'ｚ',
  'a b',
  '10',
  '9',
  '__proto__',
  'null',
  ' ',
];
const WORDS = [
  ...['the', 'The', 'a', 'I', 'and', "don't", 'kettle', 'stove', 'Stove', 'cold', 'x1', '42', 'constructor'],
  ...['ÉTÉ', 'été', 'Straße', 'İstanbul', 'ΟΔΟΣ', 'привет', '水', '😀', 'ｚ'],
];
const GAPS = [' ', ' ', ' ', ' ', '  ', ', ', '. ', '\t', '\n', '-', '\u00a0'];
const DAY = 86_400_000;

/** Each kind of column: its type, and what makes a source of its cells. `wider` asks for unseen values too. */
const KINDS = {
  real: ['double', (d) => reals(d)],
  amount: ['double', (d) => reals(d)],
  single: ['float', (d) => () => Math.fround(d.between(-40, 90) / 10)],
  count: ['int', (d) => (wider) => d.between(-3, wider ? 14 : 9)],
  long: ['bigint', (d) => () => d.one(d.between(-5, 5), d.between(0, 3) * 2 ** 33, d.between(0, 1e6))],
  code: ['int', (d) => codes(d)],
  grade: ['double', (d) => codes(d)],
  flag: ['boolean', (d) => () => d.chance(0.5)],
  kind: ['string', (d) => labels(d)],
  place: ['string', (d) => labels(d)],
  text: [
    'string',
    (d) => () => d.times(0, 7, () => d.pick(WORDS) + d.pick(GAPS)).join('') + d.one('', 'end'),
  ],
  words: ['array<string>', (d) => (wider) => d.times(0, 6, () => d.pick(wider ? WORDS : WORDS.slice(2, -3)))],
  items: ['array<int>', (d) => () => d.times(0, 4, () => d.between(-2, 6))],
  day: ['date', (d) => () => new Date(d.between(-400, 20_000) * DAY).toISOString()],
  moment: ['timestamp', (d) => () => new Date(d.between(-400, 20_000) * DAY + d.below(DAY)).toISOString()],
  point: ['vector', (d) => vectors(d, reals(d), d.one(0, 0, 0.3))],
  counts: ['vector', (d) => vectors(d, codes(d), d.one(0, 0.5, 1))],
  rare: ['vector', (d) => vectors(d, reals(d), d.one(0.7, 1, 1))],
};

function reals(d) {
  const scale = d.one(1, 1, 10, 1000, 0.01);
  return d.one(
    () => d.normal() * scale,
    () => Math.round(d.normal() * 100 * scale) / 100 || 0,
    () => d.between(-4, 8) / 2,
  );
}

function codes(d) {
  const most = d.between(1, 4);
  return (wider) => d.between(0, wider ? most + 1 : most);
}

function labels(d) {
  const pool = d.some(d.chance(0.1) ? ['', ...LABELS.slice(0, 5)] : LABELS, 3, 6);
  return (wider) => d.pick(wider ? pool : pool.slice(1));
}

const withOddNumbers = (d, draw, share) => {
  const odd = d.one([NaN], [NaN], [NaN, -0], [NaN, Infinity, -Infinity]);
  return (wider) => (d.chance(share) ? d.pick(odd) : draw(wider));
};

function vectors(d, drawValue, sparseShare) {
  const slots = d.times(2, 6, (slot) => slot);
  const value = withOddNumbers(d, drawValue, d.chance(0.15) ? 0.06 : 0);
  return (wider) => {
    if (!d.chance(sparseShare)) return slots.map(() => value(wider));
    const indices = slots.filter(() => d.chance(0.45));
    return { size: slots.length, indices, values: indices.map(() => value(wider)) };
  };
}

function column(d, name) {
  const [type, makeSource] = KINDS[name];
  const hasOddNumbers = (type === 'double' || type === 'float') && d.chance(0.3);
  const draw = withOddNumbers(d, makeSource(d), hasOddNumbers ? 0.15 : 0);
  const nullShare = d.chance(type === 'vector' || type.startsWith('array') ? 0.08 : 0.3) ? 0.15 : 0;
  return { name, type, cell: (wider) => (d.chance(nullShare) ? null : draw(wider)) };
}

/** A table to fit on and, more often than not, another to transform. */
export function drawTables(d) {
  const columns = [
    { name: 'target', type: 'double', cell: () => d.below(2) },
    ...d.some(Object.keys(KINDS), 5, 9).map((name) => column(d, name)),
  ];
  const table = (low, high, wider) => ({
    schema: columns.map(({ name, type }) => [name, type]),
    rows: d.times(low, high, () => columns.map(({ cell }) => cell(wider))),
  });
  const input = d.chance(0.06) ? table(1, 3, false) : table(8, 40, false);
  return d.chance(0.6) ? { input, apply: table(4, 12, true) } : { input };
}
