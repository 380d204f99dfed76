// One line on standard error, drawn only on a terminal and only once the work has proved long.
const QUIET_MILLISECONDS = 700;
const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 24;
const ERASE = '\r\x1b[K';

function bar(fraction: number): string {
  const done = Math.min(1, Math.max(0, fraction));
  const filled = '█'.repeat(Math.round(done * BAR_WIDTH));
  return `${filled.padEnd(BAR_WIDTH, '░')} ${String(Math.floor(100 * done)).padStart(3)}%`;
}

export class ProgressBar {
  private nextDraw = QUIET_MILLISECONDS;
  private isShown = false;

  /** It draws at once and not on a timer, which would not fire during a synchronous fit. */
  show(task: string, fraction: number | undefined, detail = ''): void {
    const { stderr, env } = process;
    if (!stderr.isTTY || env.TERM === 'dumb' || performance.now() < this.nextDraw) return;
    if (fraction === 1 && !this.isShown) return;
    this.nextDraw = performance.now() + REDRAW_MILLISECONDS;
    const line = [fraction === undefined ? '' : bar(fraction), task, detail].filter(Boolean).join('  ');
    // A line that wrapped could not be erased.
    stderr.write(ERASE + line.slice(0, (stderr.columns || 80) - 1));
    this.isShown = true;
  }

  clear(): void {
    if (!this.isShown) return;
    process.stderr.write(ERASE);
    this.isShown = false;
    this.nextDraw = performance.now() + QUIET_MILLISECONDS;
  }
}
