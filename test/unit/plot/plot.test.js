import { Bucketizer, DataFrame, PCA, Vectors } from 'cinderml';
import {
  boxPlot,
  bucketCounts,
  explainedVariance,
  histogram,
  nullBars,
  nullPie,
  scatter,
} from 'cinderml/plot';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectError } from '../../support/library.js';
import { seeded } from '../../support/random.js';
import { parseSvg } from '../../support/svg.js';

const numbers = (values) =>
  DataFrame.fromRows(
    values.map((x) => ({ x })),
    { x: 'double' },
  );
const named = (chart, name) => parseSvg(chart.svg).filter((element) => element.name === name);
const texts = (chart) => named(chart, 'text').map(({ text }) => text);
const hints = (chart) =>
  named(chart, 'title')
    .slice(1)
    .map(({ text }) => text);
const legend = (chart) =>
  named(chart, 'text').flatMap(({ groups, text }) => (groups.includes('legend') ? [text] : []));
const note = (chart) => texts(chart)[1];
const dots = (chart) =>
  named(chart, 'path').flatMap(({ attributes: { d, stroke } }) =>
    Array.from(d.matchAll(/M([\d.]+) ([\d.]+)h/g), ([, x, y]) => ({
      x: Number(x),
      y: Number(y),
      colour: stroke,
    })),
  );

/** Where an axis's tick with this text is. */
function tickAt(chart, axis, text) {
  const { attributes } = named(chart, 'text').find(
    (each) => each.groups.includes(`${axis}-axis`) && each.text === text,
  );
  return axis === 'x' ? Number(attributes.x) : attributes.y - 4.2;
}

const everyChart = (frame, column, label, options) => [
  nullPie(frame, options),
  nullBars(frame, options),
  histogram(frame, column, options),
  histogram(frame, column, { ...options, bins: 7 }),
  bucketCounts(frame, label, options),
  boxPlot(frame, column, options),
  scatter(frame, [column, column], { ...options, label }),
  explainedVariance([0.5, 0.25], options),
];

describe('every chart', () => {
  test('is a standalone SVG with a title and a legend, which a notebook can show', () => {
    for (const chart of everyChart(numbers([1, 2, null]), 'x', 'x', {
      title: 'Mine',
      width: 500,
      height: 300,
    })) {
      const root = { xmlns: 'http://www.w3.org/2000/svg', width: '500', height: '300' };
      expect(named(chart, 'svg')[0].attributes).toMatchObject(root);
      expect(texts(chart)[0]).toBe('Mine');
      expect(legend(chart)).not.toEqual([]);
      expect(`${chart}`).toBe(chart.svg);
      expect(chart[Symbol.for('Jupyter.display')]()).toEqual({ 'image/svg+xml': chart.svg });
    }
  });

  test("keeps users' text as text", () => {
    const name = `<b a="'">&\0\ud800\uffff😀`;
    const frame = DataFrame.fromColumns({ [name]: [1, null], label: [name, `</text>${name.repeat(999)}`] });
    for (const chart of everyChart(frame, name, 'label', { title: name })) {
      expect(named(chart, 'b')).toEqual([]);
      expect(texts(chart)[0]).toBe(`<b a="'">&\ufffd\ufffd\ufffd😀`);
    }
  });

  test('stays on its page, whatever the numbers and the size', () => {
    const value = fc.oneof(fc.double(), fc.integer({ min: -3, max: 3 }), fc.constant(null));
    const close = fc
      .tuple(fc.double(), fc.nat(5000))
      .map(([x, steps]) => [x, x * (1 + steps * Number.EPSILON)]);
    const size = fc.constantFrom({}, { width: 400, height: 240 });
    const staysOnPage = (values, options) => {
      const elements = everyChart(numbers(values), 'x', 'x', options).flatMap((chart) => {
        expect(chart.svg).not.toMatch(/="[^"]*(NaN|Infinity|undefined)/);
        return named(chart, 'rect');
      });
      const isOff = ({ attributes: { x, y, width, height } }) =>
        Math.min(x, y, width, height) < 0 || Number(x) + Number(width) > (options.width ?? 720);
      expect(elements.filter(isOff)).toEqual([]);
    };
    fc.assert(fc.property(fc.oneof(fc.array(value, { maxLength: 30 }), close), size, staysOnPage), {
      seed: 1,
      numRuns: 100,
    });
  });

  test('says when there is nothing to draw', () => {
    const notices = [
      'No missing values',
      'No missing values',
      'No values',
      'No values',
      'No rows',
      'No values',
      'No points',
    ];
    const charts = everyChart(numbers([]), 'x', 'x');
    notices.forEach((notice, i) => expect(texts(charts[i])).toContain(notice));
    expect(texts(explainedVariance([NaN]))).toContain('No variance');
  });

  test('names what is wrong with its arguments', () => {
    const frame = DataFrame.fromRows([{ age: 1, name: 'a', v: Vectors.dense([1]) }]);
    expectError(() => nullPie([]), 'INVALID_ARGUMENT', /^nullPie: Expected a DataFrame/);
    expectError(() => nullBars(frame, { titl: '' }), 'INVALID_ARGUMENT', /Did you mean "title"/);
    expectError(() => histogram(frame, 'ago'), 'MISSING_COLUMN', /Did you mean "age"/);
    expectError(() => histogram(frame, 'name'), 'WRONG_TYPE', /bucketCounts/);
    expectError(() => histogram(frame, 'age', { bins: 0 }), 'INVALID_ARGUMENT', /bins/);
    expectError(() => bucketCounts(frame, 'v'), 'WRONG_TYPE');
    expectError(() => boxPlot(frame, { title: '' }), 'INVALID_ARGUMENT', /columns must be/);
    expectError(() => scatter(frame, 'age'), 'WRONG_TYPE', /\[x, y\]/);
    expectError(() => scatter(frame, ['age']), 'INVALID_ARGUMENT');
    expectError(() => scatter(frame, 'v'), 'SIZE_MISMATCH', /column "v", row 0/);
    expectError(() => explainedVariance(new PCA()), 'INVALID_ARGUMENT', /fitted PCAModel/);
    expectError(() => explainedVariance([2]), 'INVALID_ARGUMENT');
  });
});

describe('null counts', () => {
  test('count null and NaN, highest first', () => {
    const frame = DataFrame.fromColumns({
      a: [1, 2, 3, null],
      ['__proto__']: [NaN, null, null, 1],
      c: [1, 2, 3, 4],
    });
    expect(hints(nullBars(frame))).toEqual(['__proto__: 3 (75%)', 'a: 1 (25%)', 'c: 0']);
    expect(legend(nullPie(frame))).toEqual(['4 missing', '__proto__', '3', 'a', '1']);
  });

  test('of 20,000 columns show the highest, and account for the rest', () => {
    const columns = Array.from({ length: 20_000 }, (_, i) => [
      `c${i}`,
      Float64Array.of(NaN, i === 777 ? NaN : 1),
    ]);
    const frame = DataFrame.fromColumns(Object.fromEntries(columns));
    expect(hints(nullBars(frame))[0]).toBe('c777: 2 (100%)');
    expect(note(nullBars(frame))).toMatch(/top 40 of 20,000/);
    expect(legend(nullPie(frame)).slice(-2)).toEqual(['19,990 others', '19,990']);
  });
});

describe('histogram', () => {
  test('puts a value on an edge in the bar above it, and counts what it leaves out', () => {
    const chart = histogram(numbers([0, 0.1, 0.2, 0.3, 0.3, 0.4, Infinity, null]), 'x', { bins: 4 });
    expect(hints(chart)).toEqual([
      '0 to 0.1: 1 row',
      '0.1 to 0.2: 1 row',
      '0.2 to 0.3: 1 row',
      '0.3 to 0.4: 3 rows',
    ]);
    expect(note(chart)).toMatch(/^6 values · 2 rows left out/);
    expect(Number(named(chart, 'rect')[4].attributes.y)).toBeCloseTo(tickAt(chart, 'y', '3'), 0);
  });

  test('gives each of a few whole numbers its own bar', () => {
    expect(hints(histogram(numbers([3, 5, 5, 6]), 'x'))).toEqual(['3: 1 row', '5: 2 rows', '6: 1 row']);
  });
});

test('bucketCounts shows each bucket in order, the empty ones too', () => {
  const bucketizer = new Bucketizer({ inputCol: 'x', outputCol: 'b', splits: [-Infinity, 0, 2.5, 10] });
  const chart = bucketCounts(bucketizer.transform(numbers([1, 3, 4, 5])), 'b');
  expect(hints(chart)).toEqual(['-∞ to 0: 0', '0 to 2.5: 1 (25%)', '2.5 to 10: 3 (75%)']);
});

test('bucketCounts puts null last, and takes equal dates as one', () => {
  const frame = DataFrame.fromRows(
    [null, '2020-02-01', '2020-01-01', '2020-02-01'].map((day) => ({ day })),
    { day: 'date' },
  );
  expect(hints(bucketCounts(frame, 'day'))).toEqual([
    '2020-01-01: 1 (25%)',
    '2020-02-01: 2 (50%)',
    'null: 1 (25%)',
  ]);
});

test('boxPlot marks the outliers where they lie on the axis', () => {
  const frame = numbers([5.9, 5.2, 5.1, 5.5, 4.9, 5.4, 6.2, 6.5, 7.1, 14, 6.1, 5.6, 2, 5.5]);
  const chart = boxPlot(frame);
  expect(hints(chart)).toEqual(['x: quartiles 5.2, 5.5, 6.2']);
  expect(dots(chart).map(({ x }) => x)).toEqual(
    ['14', '2'].map((tick) => Math.round(tickAt(chart, 'x', tick))),
  );
  expect(texts(boxPlot(frame, 'x', { threshold: 5 }))).toContain('1 outlier');
});

describe('scatter', () => {
  test("places a vector's first two slots, in the colour of its label", () => {
    const rows = [
      { v: Vectors.sparse(3, [1, 2], [10, 7]), kind: 'b' },
      { v: Vectors.dense([4, 0, 7]), kind: 'a' },
      { v: null, kind: 'a' },
    ];
    const chart = scatter(DataFrame.fromRows(rows), 'v', { label: 'kind' });
    const [a, b] = named(chart, 'circle').map(({ attributes }) => attributes.fill);
    const at = (x, y) => ({ x: tickAt(chart, 'x', x), y: expect.closeTo(tickAt(chart, 'y', y), 0) });
    expect(legend(chart)).toEqual(['kind', 'a', 'b']);
    expect(dots(chart)).toEqual([
      { ...at('0', '10'), colour: b },
      { ...at('4', '0'), colour: a },
    ]);
    expect(note(chart)).toMatch(/1 row left out/);
  });

  test('groups rare labels, and shades a quantity', () => {
    const frame = DataFrame.fromRows(
      Array.from({ length: 30 }, (_, x) => ({ x, word: x === 0 ? null : `w${x}` })),
    );
    expect(legend(scatter(frame, ['x', 'x'], { label: 'word' })).slice(-2)).toEqual(['null', '19 others']);
    expect(legend(scatter(frame, ['x', 'x'], { label: 'x' })).slice(1, 3)).toEqual(['0 to 5', '5 to 10']);
  });

  test('thins a million points, keeping a stray one and favouring no label', () => {
    const random = seeded(1);
    const [x, y] = [0, 1].map(() => new Float64Array(1e6).map(random.uniform));
    x[123] = 2;
    const label = new Int32Array(1e6).map((_, row) => row >= 5e5);
    const chart = scatter(DataFrame.fromColumns({ x, y, label }), ['x', 'y'], { label: 'label' });
    const [drawn, stray] = [dots(chart), tickAt(chart, 'x', '2')];
    expect(chart.svg.length).toBeLessThan(1e6);
    expect(drawn.filter((dot) => dot.x === stray)).toHaveLength(1);
    expect(drawn.filter(({ colour }) => colour === drawn[0].colour).length / drawn.length).toBeCloseTo(
      0.5,
      1,
    );
  });
});

test("explainedVariance shows a PCA's shares and their running total", () => {
  const frame = DataFrame.fromColumns({ v: { size: 2, values: Float64Array.of(2, 0, -2, 0, 0, 1, 0, -1) } });
  const chart = explainedVariance(new PCA({ inputCol: 'v', k: 2 }).fit(frame));
  expect(hints(chart)).toEqual(['1: 80%, cumulative 80%', '2: 20%, cumulative 100%']);
  expect(dots(chart)[1].y).toBeCloseTo(tickAt(chart, 'y', '100%'), 0);
});
