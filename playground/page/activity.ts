// Runs the user's requests in order, and shows what is under way and what went wrong.
import { byId } from './dom.js';
import { stop, Stopped, watchProgress } from './engine.js';

const progress = byId<HTMLProgressElement>('progress');
let queue = Promise.resolve();
let waiting = 0;
let stops = 0;

/** Says what is under way. Screen readers announce it. */
export function announce(status: string): void {
  byId('status').textContent = status;
  progress.removeAttribute('value');
}

export function complain(message: string): void {
  byId('problem').hidden = message === '';
  byId('problem-text').textContent = message;
}

/** The message of a fault to show. A stop is none, and goes on up to end the whole task. */
export function messageOf(error: unknown): string {
  if (error instanceof Stopped) throw error;
  return error instanceof Error ? error.message : String(error);
}

function count(change: number): void {
  waiting += change;
  document.body.dataset.state = waiting > 0 ? 'busy' : 'idle';
  byId('stop').hidden = progress.hidden = waiting === 0;
}

export function task(work: () => Promise<void>): void {
  const stopsBefore = stops;
  complain('');
  count(1);
  queue = queue.then(async () => {
    try {
      if (stops === stopsBefore) await work();
      announce(stops === stopsBefore ? 'Done.' : 'Stopped.');
    } catch (error) {
      announce('Stopped.');
      if (!(error instanceof Stopped)) complain(messageOf(error));
    }
    count(-1);
  });
}

watchProgress((stage, fraction) => {
  const status = `Fitting ${stage}…`;
  if (byId('status').textContent !== status) announce(status);
  if (fraction > 0) progress.value = fraction;
});

byId('stop').onclick = () => {
  stops++;
  stop();
};
byId('dismiss').onclick = () => complain('');
