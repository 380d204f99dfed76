import { within } from '../../base/errors.js';
import { checkOptions, integerIn } from '../../base/validation.js';
import { setTeam } from '../../wasm/team.js';
import { Threads } from '../../wasm/threads.js';
import { countCores, findSpawn } from './spawn.js';

const USUAL_THREADS = 4;
const MAX_THREADS = 64;

export interface WorkerOptions {
  /** How many threads are to work, the calling one included. The default is one for each core, up to 4. */
  threads?: number;
}

let current: Threads | undefined;

/**
 * Lets later fits of PCA and Word2Vec use more cores. It gives the number of threads that will work, which is 1
 * where the runtime cannot share memory between threads. The workers do not keep a process alive.
 */
export async function startWorkers(options?: WorkerOptions): Promise<number> {
  const { threads = Math.min(countCores(), USUAL_THREADS) } = within({ source: 'startWorkers' }, () =>
    checkOptions(options, { threads: integerIn(1, MAX_THREADS) }),
  );
  stopWorkers();
  const spawn = findSpawn();
  if (!spawn || threads === 1) return 1;
  let team: Threads;
  try {
    team = current = new Threads();
  } catch {
    // The runtime has no shared WebAssembly memory, or may not compile bytes.
    return 1;
  }
  await Promise.allSettled(Array.from({ length: threads - 1 }, () => team.add(spawn)));
  // Another call may have come while they started.
  if (team !== current) team.stop();
  else if (team.threads > 1) setTeam(team);
  return team.threads;
}

/** Ends the workers and lets their memory go. Later fits use one thread. */
export function stopWorkers(): void {
  current?.stop();
  setTeam((current = undefined));
}
