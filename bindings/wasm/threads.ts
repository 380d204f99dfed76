// Threads that wait on shared memory for a kernel to call.
import { SHARED } from 'virtual:shared-wasm';
import type { Kernels } from './instance.js';
import type { SharedTeam } from './team.js';
import { unpack } from './unpack.js';
import { Workspace } from './workspace.js';

const IDLE = 0;
const BUSY = 1;
const STOPPED = 2;
/** A call is the kernel's number, and then its arguments. The thread leaves NaN for the number if the call fails. */
const CALL_DOUBLES = 32;
const MAX_PAGES = 65536;
/** A share of work often ends within this many looks, which is sooner than a sleeping thread wakes. */
const SPINS = 20_000;

/** The program of a thread, as text, since a bundler would rewrite a function. `ready` is called once it can work. */
export const THREAD_PROGRAM = `({ module, memory, state, call }, ready) => {
  const byName = {};
  for (const each of Object.values(new WebAssembly.Instance(module, { env: { memory } }).exports)) byName[each.name] = each;
  ready();
  for (;;) {
    for (let spins = 0; Atomics.load(state, 0) === ${IDLE}; spins++) if (spins > ${SPINS}) Atomics.wait(state, 0, ${IDLE});
    if (Atomics.load(state, 0) === ${STOPPED}) return;
    try { byName[call[0]](...call.subarray(1)); } catch { call[0] = NaN; }
    Atomics.store(state, 0, ${IDLE});
    Atomics.notify(state, 0);
  }
}`;

interface Mailbox {
  readonly state: Int32Array;
  readonly call: Float64Array;
}

/** What a thread's program takes. */
export interface WorkerSetup extends Mailbox {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

function post({ state }: Mailbox, value: number): void {
  Atomics.store(state, 0, value);
  Atomics.notify(state, 0);
}

/** A page's main thread may not sleep. */
function maySleep(): boolean {
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1);
    return true;
  } catch {
    return false;
  }
}

export class Threads implements SharedTeam {
  readonly space: Workspace;
  private readonly module = new WebAssembly.Module(unpack(SHARED));
  private readonly memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
  private readonly sleeps = maySleep();
  private mailboxes: Mailbox[] = [];

  constructor() {
    const { module, memory } = this;
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    this.space = new Workspace({ ...exports, memory } as unknown as Kernels);
  }

  get threads(): number {
    return this.mailboxes.length + 1;
  }

  /** Adds a thread. `start` must run `THREAD_PROGRAM` in one, and settle when that is ready or has failed. */
  async add(start: (setup: WorkerSetup) => Promise<void>): Promise<void> {
    const mailbox = {
      state: new Int32Array(new SharedArrayBuffer(4)),
      call: new Float64Array(new SharedArrayBuffer(8 * CALL_DOUBLES)),
    };
    await start({ ...mailbox, module: this.module, memory: this.memory });
    this.mailboxes.push(mailbox);
  }

  run<Args extends [number, ...number[]]>(
    kernel: (...args: Args) => void,
    argsOf: (share: number, shares: number) => Args,
  ): void {
    const { mailboxes: asked, threads } = this;
    asked.forEach((mailbox, i) => {
      // An exported function's name is its number in the module, so it is the same in every instance.
      mailbox.call.set([Number(kernel.name), ...argsOf(i + 1, threads)]);
      post(mailbox, BUSY);
    });
    try {
      kernel(...argsOf(0, threads));
    } finally {
      for (const { state } of asked) {
        for (let spins = 0; Atomics.load(state, 0) === BUSY; spins++)
          if (this.sleeps && spins > SPINS) Atomics.wait(state, 0, BUSY);
      }
    }
    if (asked.some(({ call }) => Number.isNaN(call[0])))
      throw new WebAssembly.RuntimeError('A kernel failed on another thread.');
  }

  /** Work that is under way goes on alone. */
  stop(): void {
    for (const mailbox of this.mailboxes.splice(0)) post(mailbox, STOPPED);
  }
}
