import { line } from 'd3-shape';
import { within } from '../base/errors.js';
import { check, doubles, where } from '../base/validation.js';
import { PCAModel } from '../ml/features/reduction/pca.js';
import { isVector, type VectorLike } from '../types/vector.js';
import { drawAxes } from './axes.js';
import { type Chart, type ChartOptions, chartOptions } from './chart.js';
import { BLUE, ORANGE } from './colours.js';
import { drawPage, notice } from './page.js';
import { dots, element, rectangle } from './svg.js';
import { counted, formatNumber, formatShare } from './text.js';

/** More dots than this would hide the line that joins them. */
const MAX_DOTS = 50;
const MAX_BAR_WIDTH = 80;
const ROUNDING = 1e-9;

/** A PCA of constant data has shares of NaN, which are drawn as none. */
function sharesOf(source: unknown): number[] {
  const given = source instanceof PCAModel ? source.explainedVariance : source;
  const expected = 'a fitted PCAModel, or its shares of the variance, each from 0 to 1';
  const rule = where(doubles, expected, (shares) =>
    shares.every((share) => !(share < 0 || share > 1 + ROUNDING)),
  );
  const shares = Array.from(check('The first argument', isVector(given) ? given.toArray() : given, rule));
  return shares.some(Number.isNaN) ? [] : shares;
}

/** Each principal component's share of the variance as a bar, and their running total as a line. */
export function explainedVariance(model: PCAModel | VectorLike, options?: ChartOptions): Chart {
  return within({ source: 'explainedVariance' }, () => {
    const shares = sharesOf(model);
    let total = 0;
    const totals = shares.map((share) => (total += share));
    const xAxis = {
      name: 'Principal component',
      min: 0.4,
      max: Math.max(1, shares.length) + 0.6,
      whole: true,
      tight: true,
    };
    const format = (share: number): string => `${formatNumber(share * 100, 12)}%`;
    const yAxis = { name: 'Variance', min: 0, max: (total || 1) * (1 - ROUNDING), format };

    return drawPage(chartOptions(options, {}), {
      title: 'Explained variance',
      notes: [counted(shares.length, 'component'), `${formatShare(total)} of the variance`],
      legend: [
        { name: 'Each', colour: BLUE },
        { name: 'Cumulative', colour: ORANGE, shape: 'line' },
      ],
      draw(outer) {
        const { x, y, area, marks } = drawAxes(outer, xAxis, yAxis);
        if (shares.length === 0) return [...marks, notice('No variance', area)];
        const half = Math.min(MAX_BAR_WIDTH, Math.max(1, 0.8 * (x.at(1) - x.at(0)))) / 2;
        const bars = shares.map((share, i) => {
          const middle = x.at(i + 1);
          const shape = { left: middle - half, right: middle + half, top: y.at(share), bottom: area.bottom };
          const title = `${i + 1}: ${formatShare(share)}, cumulative ${formatShare(totals[i])}`;
          return rectangle(shape, BLUE, title);
        });
        const points = totals.map((sum, i): [number, number] => [x.at(i + 1), y.at(sum)]);
        const curve = element('path', {
          d: line()(points)!,
          fill: 'none',
          stroke: ORANGE,
          'stroke-width': 2,
        });
        return [...marks, ...bars, curve, ...(points.length > MAX_DOTS ? [] : [dots(points, ORANGE, 7)])];
      },
    });
  });
}
