import { readFileSync } from 'node:fs';
import { CinderError } from '../base/cinder-error.js';
import { quote, suggest } from '../base/messages.js';
import { parse } from '../cli/arguments.js';
import { convert } from '../cli/commands/convert.js';
import { describe } from '../cli/commands/describe.js';
import { fit } from '../cli/commands/fit.js';
import { inspect } from '../cli/commands/inspect.js';
import { submit } from '../cli/commands/submit.js';
import { transform } from '../cli/commands/transform.js';
import { helpFor, overview } from '../cli/help.js';
import { receivedSignal } from '../cli/interrupts.js';
import { clearProgress } from '../cli/progress.js';
import { isClosedPipe, print, say } from '../cli/terminal.js';
import { UsageError } from '../cli/usage-error.js';

const FAILURE = 1;
const WRONG_USAGE = 2;
const HELP = ['--help', '-h'];
const COMMANDS = new Map(Object.entries({ describe, fit, transform, inspect, convert, submit }));

function version(): string {
  return JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version;
}

async function run([name, ...args]: string[]): Promise<void> {
  if (name === '--version' || name === '-v') return print([version()]);
  if (name === 'help' || HELP.includes(name))
    return args.length > 0 && args[0] !== name ? run([args[0], '--help']) : print(overview(COMMANDS));
  const command = COMMANDS.get(name);
  if (!command) {
    const [kind, known] = name.startsWith('-')
      ? ['flag', ['--help', '--version']]
      : ['command', [...COMMANDS.keys()]];
    throw new UsageError(`There is no ${kind} ${quote(name)}. ${suggest(name, known)}`);
  }
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (flags.some((flag) => HELP.includes(flag))) return print(helpFor(name, command));
  await command.run(...parse(args, command));
}

/** The readers' errors name their options as a program would give them. */
function optionHint(message: string): string[] {
  if (!/\b[Pp]ass (?!overwrite)/.test(message)) return [];
  const example = /\btypes\b/.test(message) ? `'types={"zip":"string"}'` : 'mode=DROPMALFORMED';
  return [`Here a reader's option is a flag, as in --option ${example}.`];
}

/** Says what went wrong, and gives the exit code. */
function explain(error: unknown, name: string): number {
  if (error instanceof UsageError) {
    say([`cinderml: ${error.message}`, `See cinderml ${COMMANDS.has(name) ? `${name} ` : ''}--help.`]);
    return WRONG_USAGE;
  }
  const { message, stack, syscall } = Object(error) as NodeJS.ErrnoException;
  if (error instanceof CinderError || syscall) say([`cinderml: ${message}`, ...optionHint(message)]);
  else say(['cinderml: This is a bug in cinderml. Please report it.', ...String(stack ?? error).split('\n')]);
  return FAILURE;
}

async function main(args: string[]): Promise<number> {
  if (args.length === 0) {
    say(overview(COMMANDS));
    return WRONG_USAGE;
  }
  try {
    await run(args);
    return 0;
  } catch (error) {
    return receivedSignal() || isClosedPipe(error) ? 0 : explain(error, args[0]);
  }
}

// A write that fails is reported where it is awaited.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

void main(process.argv.slice(2)).then((code) => {
  clearProgress();
  const signal = receivedSignal();
  // Ending by the signal itself tells a shell to stop its script too.
  if (signal) process.kill(process.pid, signal);
  // A read of standard input may still be waiting, and would keep the process alive.
  else process.stderr.write('', () => process.exit(code));
});
