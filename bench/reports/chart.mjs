// The README's chart: how many times faster than each peer, on a logarithmic axis.
import { scaleLog } from 'd3-scale';
import { WORKLOADS } from '../workloads/index.mjs';
import { ratio } from './common.mjs';

const [WIDTH, LEFT, TOP, BAR, GAP] = [760, 330, 50, 15, 12];
const TICKS = [0.2, 0.5, 1, 2, 5, 10, 20, 50, 100];
const COLOURS = { python: '#3572b0', Spark: '#d9590d', npm: '#5b9a4c' };

function barsOf({ ours, peers, fastestNpm }) {
  const named = (kind) => (name) => peers.has(name) && [name, kind, peers.get(name).time / ours];
  return [
    ...['scikit-learn', 'polars', 'gensim'].map(named('python')),
    named('Spark')('Spark'),
    fastestNpm && [fastestNpm.name.split(',')[0], 'npm', fastestNpm.time / ours],
  ].filter(Boolean);
}

export function drawChart(results) {
  const x = scaleLog([TICKS[0], TICKS.at(-1)], [LEFT, WIDTH - 50]).clamp(true);
  const at = (value) => Math.round(x(value));
  const text = (left, top, words, style = '') => `<text x="${left}" y="${top}" ${style}>${words}</text>`;
  const marks = [];
  let y = TOP;
  for (const result of results) {
    const bars = barsOf(result);
    if (bars.length === 0) continue;
    const [name, ...details] = WORKLOADS[result.id].title.replace(/, fit.*|, with.*/, '').split(', ');
    marks.push(text(12, y + 11, name, 'font-weight="600"'));
    if (bars.length > 1) marks.push(text(12, y + 11 + BAR, details.join(', '), 'fill="#656d76"'));
    for (const [peer, kind, speed] of bars) {
      const [from, to] = [at(Math.min(1, speed)), at(Math.max(1, speed))];
      marks.push(
        text(LEFT - 8, y + 11, peer, 'text-anchor="end"'),
        `<rect x="${from}" y="${y + 1}" width="${Math.max(1, to - from)}" height="${BAR - 3}" fill="${COLOURS[kind]}"/>`,
        text(to + 5, y + 11, ratio(speed)),
      );
      y += BAR;
    }
    y += GAP;
  }
  const grid = TICKS.flatMap((tick) => [
    `<path d="M${at(tick)} ${TOP - 4}V${y - GAP + 4}" stroke="${tick === 1 ? '#656d76' : '#e6e8eb'}"/>`,
    text(at(tick), TOP - 9, ratio(tick), 'text-anchor="middle" fill="#656d76"'),
  ]);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" font-family="system-ui, sans-serif" font-size="12" fill="#1f2328">
<rect width="100%" height="100%" fill="#fff"/>
${text(12, 20, 'How many times faster cinderml is, on one thread', 'font-size="14" font-weight="600"')}
${[...grid, ...marks].join('\n')}
</svg>\n`;
}
