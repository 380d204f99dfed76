import { CinderError, quote } from '../../base/errors.js';
import { checkAllocation, checkLimit } from '../../base/limits.js';

/** About what V8 takes to compile a character of a translation, and a Unicode property, which has many ranges. */
const CHARACTER_BYTES = 64;
const PROPERTY_BYTES = 2 ** 17;

/** Java, too, replaces `\Q…\E` with escapes before it reads anything else. */
function unquote(pattern: string): string {
  return pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (found, quoted: string | undefined) =>
    quoted === undefined
      ? found
      : quoted.replace(/[^]/gu, (each) => `\\x{${each.codePointAt(0)!.toString(16)}}`),
  );
}

/** A position in a Java pattern, and the inline flags that hold there. */
export class PatternReader {
  flags = '';
  private rest: string;
  private depth = 0;
  private bytes = 0;

  constructor(private readonly pattern: string) {
    this.rest = unquote(pattern);
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  /** Whether `token`, which must start with `^`, comes next. */
  lookingAt(token: RegExp): boolean {
    return token.test(this.rest);
  }

  /** Moves past `token`, which must start with `^`, if it comes next. */
  consume(token: RegExp): RegExpExecArray | null {
    const found = token.exec(this.rest);
    if (found) this.rest = this.rest.slice(found[0].length);
    return found;
  }

  /** `consume`, after the spaces and comments that the flag `x` allows. */
  skipAndConsume(token: RegExp): RegExpExecArray | null {
    while (
      this.has('x') &&
      this.consume(this.has('d') ? /^[ \t-\r]|^#[^\n]*/ : /^[ \t-\r]|^#[^\n\r\x85\u2028\u2029]*/)
    );
    return this.consume(token);
  }

  /** Reads a group or a class. Flags that are set in it end with it. */
  nested<T>(read: () => T): T {
    const { flags } = this;
    checkLimit('nesting', ++this.depth, () => `The pattern ${quote(this.pattern)} is nested too deeply.`);
    const result = read();
    this.depth--;
    this.flags = flags;
    return result;
  }

  /** Counts translated source against the allocation limit, since it may be thousands of times the pattern's size. */
  charge(source: string): string {
    this.bytes += source.length * CHARACTER_BYTES + (source.split('\\p').length - 1) * PROPERTY_BYTES;
    checkAllocation('Compiling the pattern', this.bytes);
    return source;
  }

  fail(problem: string): never {
    const place = this.rest === '' ? 'at its end' : `before ${quote(this.rest)}`;
    // Java would skip a space even inside a token, so such a pattern may be valid there.
    if (this.has('x') && this.lookingAt(/^[^ \t-\r#)}]*[ \t-\r#]/)) {
      const remedy = 'Keep spaces and comments out of escapes, counts and the openings of groups.';
      this.unsupported(`${problem} or a misplaced space under the flag x, ${place}`, remedy);
    }
    const reason = `The pattern ${quote(this.pattern)} is not a Java regular expression: it has ${problem} ${place}.`;
    throw new CinderError('INVALID_PARAM', reason);
  }

  unsupported(construct: string, remedy = 'Write the pattern without it.'): never {
    const reason = `The pattern ${quote(this.pattern)} has ${construct}, which JavaScript cannot run as Java does. ${remedy}`;
    throw new CinderError('UNSUPPORTED', reason);
  }
}
