// Runs the user's requests in order, and shows what is under way and what went wrong.
import { byId } from './dom.js';
import { Stopped } from './engine.js';

const progress = byId<HTMLProgressElement>('progress');

/** Says what is under way. Screen readers announce it. */
export function announce(status: string): void {
  byId('status').textContent = status;
  progress.removeAttribute('value');
}

export function showError(message: string): void {
  byId('problem').hidden = message === '';
  byId('problem-text').textContent = message;
}

/** The message to show for an error. `Stopped` is rethrown, so that it ends the whole task. */
export function messageOf(error: unknown): string {
  if (error instanceof Stopped) throw error;
  return error instanceof Error ? error.message : String(error);
}

export function showFitProgress(stage: string, fraction: number): void {
  const status = `Fitting ${stage}…`;
  if (byId('status').textContent !== status) announce(status);
  if (fraction > 0) progress.value = fraction;
}

export class TaskQueue {
  #last = Promise.resolve();
  #pending = 0;
  #stops = 0;

  add(work: () => Promise<void>): void {
    const stopsBefore = this.#stops;
    showError('');
    this.#addPending(1);
    this.#last = this.#last.then(async () => {
      try {
        if (this.#stops === stopsBefore) await work();
        announce(this.#stops === stopsBefore ? 'Done.' : 'Stopped.');
      } catch (error) {
        announce('Stopped.');
        if (!(error instanceof Stopped)) showError(messageOf(error));
      }
      this.#addPending(-1);
    });
  }

  /** Skips the tasks that have not started. */
  cancel(): void {
    this.#stops++;
  }

  #addPending(change: number): void {
    this.#pending += change;
    document.body.dataset.state = this.#pending > 0 ? 'busy' : 'idle';
    byId('stop').hidden = progress.hidden = this.#pending === 0;
  }
}
