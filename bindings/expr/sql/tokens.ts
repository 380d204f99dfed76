import { CinderError, quote } from '../../base/errors.js';
import { ANSI_MODE } from '../mode.js';

const KINDS = ['space', 'string', 'number', 'word', 'quoted', 'symbol'] as const;
/** A group for each kind. A word may start with digits, as `1st` does. */
const TOKEN =
  /(\s+|--(?:\\\n|[^\r\n])*|\/\*)|(r'[^']*'|r"[^"]*"|'(?:[^'\\]|\\.|'')*'|"(?:[^"\\]|\\.|"")*")|((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?:bd|[dflsy])?(?!\w))|(\w+)|(`(?:[^`]|``)*`)|(<=>|[<>!=]=|<>|<<|>>|\|[|>]|::|.)/isy;

export interface Token {
  readonly kind: (typeof KINDS)[number] | 'end';
  readonly text: string;
  /** What keywords and symbols are matched with: the text in lower case. */
  readonly key: string;
  readonly start: number;
}

function matchToken(statement: string, start: number): RegExpExecArray {
  try {
    TOKEN.lastIndex = start;
    return TOKEN.exec(statement)!;
  } catch (cause) {
    const reason = `The string, name or comment at character ${start + 1} is too long to read. Shorten it.`;
    throw new CinderError('TOO_LARGE', reason, { cause });
  }
}

/** Comments nest. One that is never closed gives -1. */
function endOfComment(statement: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 0, mark; (mark = marks.exec(statement));) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return -1;
}

/** A statement's tokens, and a position in them. */
export class Tokens {
  readonly all: Token[] = [];
  #position = 0;

  constructor(
    private readonly statement: string,
    readonly mode = ANSI_MODE,
  ) {
    for (let start = 0; start < statement.length;) {
      const [text, ...groups] = matchToken(statement, start);
      const token = { kind: KINDS[groups.indexOf(text)], text, key: text.toLowerCase(), start };
      start = text === '/*' ? endOfComment(statement, start) : start + text.length;
      if (start < 0 || /^['"`]$/.test(text)) throw this.error(`This ${text} is never closed`, token);
      if (token.kind !== 'space') this.all.push(token);
    }
  }

  peek(ahead = 0): Token {
    return (
      this.all[this.#position + ahead] ?? { kind: 'end', text: '', key: '', start: this.statement.length }
    );
  }

  next(): Token {
    this.#position++;
    return this.peek(-1);
  }

  /** Takes the next token if it is one of these, and gives its key. */
  accept(...keys: string[]): string | undefined {
    return keys.includes(this.peek().key) ? this.next().key : undefined;
  }

  expect(key: string): void {
    if (!this.accept(key)) throw this.expected(key.toUpperCase());
  }

  get isAtName(): boolean {
    return this.peek().kind === 'word' || this.peek().kind === 'quoted';
  }

  name(): string {
    if (!this.isAtName) throw this.expected('a name');
    const { kind, text } = this.next();
    return kind === 'word' ? text : text.slice(1, -1).replaceAll('``', '`');
  }

  /** Items with commas between them. */
  list<T>(readItem: () => T): T[] {
    const items = [readItem()];
    while (this.accept(',')) items.push(readItem());
    return items;
  }

  expected(what: string): CinderError {
    const advice = this.peek().text > '\x7f' ? ' (such a name needs `back quotes`)' : '';
    return this.error(`Expected ${what}${advice}`);
  }

  error(reason: string, { start } = this.peek()): CinderError {
    const rest = this.statement.slice(start);
    const place =
      rest === '' ? 'the end of the statement' : `character ${start + 1} of the statement: ${quote(rest)}`;
    return new CinderError('INVALID_PARAM', `${reason}, at ${place}.`);
  }
}
