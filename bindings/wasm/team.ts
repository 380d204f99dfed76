// Work that may be split among threads. There is one thread until `cinderml/workers` starts more.
import type { Kernels } from './instance.js';
import { withKernels, type Workspace } from './workspace.js';

export interface Team {
  readonly threads: number;
  /** Calls a kernel on every thread, with the arguments for that thread's share, and waits for them all. */
  run<Args extends [number, ...number[]]>(
    kernel: (...args: Args) => void,
    argsOf: (share: number, shares: number) => NoInfer<Args>,
  ): void;
}

/** A team of several threads. Its memory is shared, and it has only the kernels of `assembly/shared.ts`. */
export interface SharedTeam extends Team {
  readonly space: Workspace;
}

const ALONE: Team = { threads: 1, run: (kernel, argsOf) => kernel(...argsOf(0, 1)) };

let started: SharedTeam | undefined;

export function setTeam(team: SharedTeam | undefined): void {
  started = team;
}

/** `withKernels`, for work that a team can share. Unless it `isLong`, waking the threads would cost more than it saves. */
export function withTeam<T>(isLong: boolean, work: (kernels: Kernels, space: Workspace, team: Team) => T): T {
  if (!started || !isLong) return withKernels((kernels, space) => work(kernels, space, ALONE));
  const { space } = started;
  const { top } = space;
  try {
    return work(space.kernels, space, started);
  } finally {
    space.top = top;
  }
}
