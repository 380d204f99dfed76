// Standard output is for results and standard error for messages. Neither passes control characters to a terminal.
import type { Warn } from '../base/warnings.js';
import { escapeControls } from '../frame/show.js';
import { fileError } from '../node/files.js';
import { ProgressBar } from './progress.js';

const joined = (lines: readonly string[]): string =>
  lines.map((line) => `${escapeControls(line)}\n`).join('');

export function isClosedPipe(error: unknown): boolean {
  const { code, cause, syscall } = Object(error) as NodeJS.ErrnoException;
  if (cause) return isClosedPipe(cause);
  return syscall === 'write' && (code === 'EPIPE' || code === 'ECONNRESET');
}

export class Terminal {
  readonly progress = new ProgressBar();

  /** Writes to standard output, and waits until that is done, so that a slow reader gives backpressure. */
  write(piece: string | Uint8Array): Promise<void> {
    const { stdout } = process;
    if (stdout.isTTY) this.progress.clear();
    const safe =
      stdout.isTTY && typeof piece === 'string' ? piece.replace(/[^\P{Cc}\n]/gu, escapeControls) : piece;
    return new Promise((resolve, reject) =>
      stdout.write(safe, (error) => (error ? reject(fileError(error, 'standard output')) : resolve())),
    );
  }

  print(lines: readonly string[]): Promise<void> {
    return this.write(joined(lines));
  }

  /** Writes to standard error. */
  log(lines: readonly string[]): void {
    this.progress.clear();
    process.stderr.write(joined(lines));
  }

  /** For an `onWarning` option. */
  readonly warn: Warn = ({ message }) => this.log([`cinderml: warning: ${message}`]);
}

/** What a message calls an input. */
export const nameOf = (path: string): string => (path === '-' ? 'standard input' : path);
