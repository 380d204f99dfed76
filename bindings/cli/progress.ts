// One line on standard error, drawn only on a terminal and only once the work has proved long.
const QUIET_MILLISECONDS = 700;
const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 24;
const ERASE = '\r\x1b[K';

let nextDraw = QUIET_MILLISECONDS;
let isShown = false;

function bar(fraction: number): string {
  const done = Math.min(1, Math.max(0, fraction));
  const filled = '█'.repeat(Math.round(done * BAR_WIDTH));
  return `${filled.padEnd(BAR_WIDTH, '░')} ${String(Math.floor(100 * done)).padStart(3)}%`;
}

/** It draws at once and not on a timer, which would not fire during a synchronous fit. */
export function showProgress(task: string, fraction: number | undefined, detail = ''): void {
  const { stderr, env } = process;
  if (!stderr.isTTY || env.TERM === 'dumb' || performance.now() < nextDraw) return;
  if (fraction === 1 && !isShown) return;
  nextDraw = performance.now() + REDRAW_MILLISECONDS;
  const line = [fraction === undefined ? '' : bar(fraction), task, detail].filter(Boolean).join('  ');
  // A line that wrapped could not be erased.
  stderr.write(ERASE + line.slice(0, (stderr.columns || 80) - 1));
  isShown = true;
}

export function clearProgress(): void {
  if (!isShown) return;
  process.stderr.write(ERASE);
  isShown = false;
  nextDraw = performance.now() + QUIET_MILLISECONDS;
}
