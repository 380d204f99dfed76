// The limits of `setLimits`, as a flag that every command has.
import { CinderError } from '../base/cinder-error.js';
import { setLimits } from '../base/limits.js';
import { quote } from '../base/messages.js';
import { UsageError } from './usage-error.js';

export const LIMIT_FLAG = {
  limit: { value: 'NAME=N', repeats: true, help: 'Change a limit, such as columns=200000' },
} as const;

function setLimit(given: string): void {
  const [, name, value] = /^(\w+)=(\d+)$/.exec(given) ?? [];
  if (!name) throw new UsageError(`--limit takes NAME=N, such as columns=200000, not ${quote(given)}.`);
  try {
    setLimits({ [name]: Number(value) });
  } catch (error) {
    throw new UsageError(`--limit: ${(error as Error).message}`);
  }
}

/** Runs `work` under the given limits. An error for exceeding one names the flag. */
export async function withLimits(given: readonly string[], work: () => Promise<void>): Promise<void> {
  given.forEach(setLimit);
  try {
    await work();
  } catch (error) {
    if (!(error instanceof CinderError) || error.code !== 'TOO_LARGE') throw error;
    throw new CinderError(error.code, error.message.replace(/setLimits\(\{ (\w+) \}\)/, '--limit $1=N'));
  }
}
