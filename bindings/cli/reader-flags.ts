import { quote } from '../base/errors.js';
import { type FormatOptions, FORMATS } from '../node/formats.js';
import type { Flags, FlagValues } from './arguments.js';
import { UsageError } from './usage-error.js';

export const READER_FLAGS = {
  format: { value: 'FORMAT', choices: FORMATS, help: "FILE's format" },
  sep: { value: 'TEXT', help: "The separator in CSV, such as ';' or '\\t'" },
  header: { help: 'The first row of CSV holds the names' },
  'no-header': { help: 'The first row of CSV is data' },
  null: { value: 'TEXT', repeats: true, help: 'A spelling of null in CSV; may be repeated' },
  encoding: { value: 'NAME', help: 'The encoding of text, such as shift_jis' },
  option: { value: 'NAME=VALUE', repeats: true, help: 'Any option of the reader; may be repeated' },
} as const satisfies Flags;

export type ReaderFlags = FlagValues<typeof READER_FLAGS>;

/** Only options with these names take a number, so that `nullValue=0` stays text. */
const NUMERIC_OPTION = /^(skipRows|numFeatures|batchBytes)$/;

function parseOption(given: string): [string, unknown] {
  const [, name, value] = /^(\w+)=(.*)$/s.exec(given) ?? [];
  if (!name)
    throw new UsageError(`--option takes NAME=VALUE, such as mode=DROPMALFORMED, not ${quote(given)}.`);
  if (NUMERIC_OPTION.test(name)) return [name, /^\d+$/.test(value) ? Number(value) : value];
  if (!/^(true$|false$|\{.|\[["[\s])/.test(value)) return [name, value];
  try {
    return [name, JSON.parse(value)];
  } catch {
    throw new UsageError(`The value of --option ${name} is not valid JSON. Put single quotes around it.`);
  }
}

export function readerOptions(flags: ReaderFlags): FormatOptions {
  if (flags.header && flags['no-header']) throw new UsageError('Give --header or --no-header, not both.');
  const { sep, encoding, null: nullValue } = flags;
  const header = flags['no-header'] ? false : flags.header;
  const named = Object.entries({ sep, encoding, nullValue, header }).filter(
    ([, value]) => value !== undefined,
  );
  return Object.fromEntries([...named, ...(flags.option ?? []).map(parseOption)]);
}
