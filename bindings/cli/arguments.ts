// A command declares its operands and flags once. Parsing, help and suggestions come from that.
import { parseArgs } from 'node:util';
import { CinderError, quote, quoteAll, suggest } from '../base/errors.js';
import { setLimits } from '../base/limits.js';
import type { CommandContext } from './context.js';
import { UsageError } from './usage-error.js';

interface Flag {
  readonly help: string;
  /** What help calls the value. A flag without one is a switch. */
  readonly value?: string;
  readonly choices?: readonly string[];
  readonly short?: string;
  readonly repeats?: true;
}

export type Flags = Readonly<Record<string, Flag>>;

/** What was given for each flag. */
export type FlagValues<F extends Flags> = {
  [K in keyof F]?: F[K] extends { repeats: true }
    ? string[]
    : F[K] extends { choices: readonly (infer Choice)[] }
      ? Choice
      : F[K] extends { value: string }
        ? string
        : true;
};

export interface Command<F extends Flags = Flags> {
  readonly summary: string;
  /** An operand in brackets may be left out. */
  readonly operands: readonly string[];
  /** The flags to show after the operands in the line of usage. */
  readonly usage?: string;
  readonly details: string;
  readonly flags: F;
  run(operands: string[], flags: FlagValues<F>, context: CommandContext): Promise<void>;
}

/** The limits of `setLimits`, as a flag that every command has. */
const LIMIT_FLAG = {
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

/** Gives `run` the types of `flags`, and adds `--limit`, which an error for exceeding a limit then names. */
export function command<const F extends Flags>(definition: Command<F>): Command {
  return {
    ...definition,
    flags: { ...definition.flags, ...LIMIT_FLAG },
    async run(operands, flags, context) {
      (flags as FlagValues<typeof LIMIT_FLAG>).limit?.forEach(setLimit);
      await definition.run(operands, flags as FlagValues<F>, context).catch((error) => {
        if (!(error instanceof CinderError) || error.code !== 'TOO_LARGE') throw error;
        throw new CinderError(error.code, error.message.replace(/setLimits\(\{ (\w+) \}\)/, '--limit $1=N'));
      });
    },
  };
}

type Token = { name: string; rawName: string; value?: string; inlineValue?: boolean };

function valueOf({ name, rawName, value, inlineValue }: Token, flags: Flags): string | true {
  if (!Object.hasOwn(flags, name)) {
    const known = [...Object.keys(flags), 'help'].map((each) => `--${each}`);
    throw new UsageError(`There is no flag ${quote(rawName)}. ${suggest(rawName, known)}`);
  }
  const { value: placeholder, choices } = flags[name];
  if (placeholder === undefined) {
    if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    return true;
  }
  if (value === undefined || (!inlineValue && value.startsWith('--')))
    throw new UsageError(`${rawName} needs a value: ${rawName} ${placeholder}.`);
  if (choices && !choices.includes(value))
    throw new UsageError(`${rawName} cannot be ${quote(value)}. ${suggest(value, choices)}`);
  return value;
}

export function parse(args: string[], { flags, operands: wanted }: Command): [string[], FlagValues<Flags>] {
  const options = Object.entries(flags).map(([name, { value, short }]) => [
    name,
    { type: value === undefined ? 'boolean' : 'string', ...(short && { short }) },
  ]);
  const { tokens, positionals } = parseArgs({
    args,
    options: Object.fromEntries(options),
    strict: false,
    tokens: true,
  });
  const given: Record<string, unknown> = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const value = valueOf(token, flags);
    const earlier = given[token.name] as string[] | undefined;
    given[token.name] = flags[token.name].repeats ? [...(earlier ?? []), value] : value;
  }
  const missing = wanted.find((name, i) => !positionals[i] && !name.startsWith('['));
  if (missing) throw new UsageError(`${missing} is missing. Give its path, or - for standard input.`);
  if (positionals.length > wanted.length) {
    const extra = quoteAll(positionals.slice(wanted.length));
    throw new UsageError(`It takes only ${wanted.join(' and ')}, but was also given ${extra}.`);
  }
  return [positionals, given as FlagValues<Flags>];
}
