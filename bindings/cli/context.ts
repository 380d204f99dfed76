import type { Signals } from './signals.js';
import type { Terminal } from './terminal.js';

/** The state of one run of a command. */
export interface CommandContext {
  readonly signals: Signals;
  readonly terminal: Terminal;
}
