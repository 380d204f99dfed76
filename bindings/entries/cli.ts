import { readFileSync } from 'node:fs';
import { CinderError, quote, suggest } from '../base/errors.js';
import { parse } from '../cli/arguments.js';
import { convert } from '../cli/commands/convert.js';
import { describe } from '../cli/commands/describe.js';
import { fit } from '../cli/commands/fit.js';
import { inspect } from '../cli/commands/inspect.js';
import { submit } from '../cli/commands/submit.js';
import { transform } from '../cli/commands/transform.js';
import type { CommandContext } from '../cli/context.js';
import { helpFor, overview } from '../cli/help.js';
import { Signals } from '../cli/signals.js';
import { isClosedPipe, Terminal } from '../cli/terminal.js';
import { UsageError } from '../cli/usage-error.js';
import { LOOK_AHEAD_ADVICE } from '../exec/stream/stream-schema.js';

const FAILURE = 1;
const WRONG_USAGE = 2;
const HELP = ['--help', '-h'];
const COMMANDS = new Map(Object.entries({ describe, fit, transform, inspect, convert, submit }));

function version(): string {
  return JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version;
}

async function run([name, ...args]: string[], context: CommandContext): Promise<void> {
  const { terminal } = context;
  if (name === '--version' || name === '-v') return terminal.print([version()]);
  if (name === 'help' || HELP.includes(name))
    return args.length > 0 && args[0] !== name
      ? run([args[0], '--help'], context)
      : terminal.print(overview(COMMANDS));
  const command = COMMANDS.get(name);
  if (!command) {
    const [kind, known] = name.startsWith('-')
      ? ['flag', ['--help', '--version']]
      : ['command', [...COMMANDS.keys()]];
    throw new UsageError(`There is no ${kind} ${quote(name)}. ${suggest(name, known)}`);
  }
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (flags.some((flag) => HELP.includes(flag))) return terminal.print(helpFor(name, command));
  await command.run(...parse(args, command), context);
}

/** The readers' errors name their options as a program would give them. */
function optionHint(message: string): string[] {
  if (!/\b[Pp]ass (?!overwrite)/.test(message)) return [];
  const example = /\btypes\b/.test(message) ? `'types={"zip":"string"}'` : 'mode=DROPMALFORMED';
  return [`Here a reader's option is a flag, as in --option ${example}.`];
}

/** The library's remedy for a type that widens late is a call, which a user of the command cannot make. */
const withOwnAdvice = (message: string): string =>
  message.replace(
    LOOK_AHEAD_ADVICE,
    ' Or read a file, not a pipe, and give either --out FILE or --option scanFirst=true.',
  );

/** Says what went wrong, and gives the exit code. */
function explain(error: unknown, name: string, terminal: Terminal): number {
  if (error instanceof UsageError) {
    terminal.log([
      `cinderml: ${error.message}`,
      `See cinderml ${COMMANDS.has(name) ? `${name} ` : ''}--help.`,
    ]);
    return WRONG_USAGE;
  }
  const { message, stack, syscall } = Object(error) as NodeJS.ErrnoException;
  if (error instanceof CinderError || syscall)
    terminal.log([`cinderml: ${withOwnAdvice(message)}`, ...optionHint(message)]);
  else
    terminal.log([
      'cinderml: This is a bug in cinderml. Please report it.',
      ...String(stack ?? error).split('\n'),
    ]);
  return FAILURE;
}

async function exitCodeOf(args: string[], context: CommandContext): Promise<number> {
  const { signals, terminal } = context;
  if (args.length === 0) {
    terminal.log(overview(COMMANDS));
    return WRONG_USAGE;
  }
  try {
    await run(args, context);
    return 0;
  } catch (error) {
    return signals.received || isClosedPipe(error) ? 0 : explain(error, args[0], terminal);
  }
}

async function main(): Promise<void> {
  // A write that fails is reported where it is awaited.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const [signals, terminal] = [new Signals(), new Terminal()];
  const code = await exitCodeOf(process.argv.slice(2), { signals, terminal });
  terminal.progress.clear();
  // Ending by the signal itself tells a shell to stop its script too.
  if (signals.received) process.kill(process.pid, signals.received);
  // A read of standard input may still be waiting, and would keep the process alive.
  else process.stderr.write('', () => process.exit(code));
}

void main();
