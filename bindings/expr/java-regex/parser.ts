import { dotSet, readAnchor } from './anchors.js';
import { readLiteral, readSet } from './characters.js';
import { alternation, assertion, character, type Fragment, repetition, sequence } from './fragments.js';
import { literalSet } from './letter-case.js';
import { shorthandSet } from './properties.js';
import type { PatternReader } from './reader.js';

const MAX_COUNT = 2 ** 31 - 1;

/** Reads the structure of a pattern: its alternatives, repetitions, groups and back-references. */
export class PatternParser {
  private groups = 0;
  private atomicGroups = 0;
  private readonly names = new Map<string, number>();
  /** The groups that are sure to have matched by here. A reference to any other fails in Java, but not in JavaScript. */
  private readonly matched: number[] = [];
  /** Where each group was put in `matched`, which may have been cut short since. */
  private readonly positions = new Map<number, number>();
  private inLookBehind = false;

  constructor(private readonly reader: PatternReader) {}

  readPattern(): Fragment {
    const whole = this.#readAlternatives();
    return this.reader.lookingAt(/^$/) ? whole : this.reader.fail('an unmatched )');
  }

  #readAlternatives(): Fragment {
    const matchedBefore = this.matched.length;
    const options = [this.#readSequence()];
    while (this.reader.skipAndConsume(/^\|/)) {
      this.matched.length = matchedBefore;
      options.push(this.#readSequence());
      this.matched.length = matchedBefore;
    }
    return alternation(options);
  }

  #readSequence(): Fragment {
    const { reader } = this;
    const parts: Fragment[] = [];
    let literals: number[] = [];
    const endLiterals = (): void => {
      for (const code of literals) parts.push(character(literalSet(reader, code, literals.length > 1)));
      literals = [];
    };
    while (!reader.skipAndConsume(/^(?=[|)]|$)/)) {
      if (reader.lookingAt(/^\(/)) endLiterals();
      if (this.#readFlags(/^\(\?([a-zU]*)(?:-([a-zU]*))?\)/)) continue;
      const matchedBefore = this.matched.length;
      const atom = this.#readAtom();
      const repeats = reader.skipAndConsume(/^(?=[?*+{])/);
      if (typeof atom === 'number' && !repeats) {
        literals.push(atom);
        continue;
      }
      endLiterals();
      const part = typeof atom === 'number' ? character(literalSet(reader, atom)) : atom;
      parts.push(repeats ? this.#readRepetition(part) : part);
      if (repeats) this.matched.length = matchedBefore;
    }
    endLiterals();
    return sequence(parts);
  }

  /** A literal character is given as its code. */
  #readAtom(): Fragment | number {
    const { reader } = this;
    if (reader.lookingAt(/^\{\d/))
      reader.unsupported('a count {…} that follows another, or nothing', 'Put what it repeats in a group.');
    if (reader.lookingAt(/^[?*+{]/)) reader.fail('a repetition of nothing');
    if (reader.consume(/^\(/)) return reader.nested(() => this.#readGroup());
    if (reader.lookingAt(/^\\[1-9k]/)) return this.#readReference();
    if (reader.consume(/^\\R/))
      return {
        source: `(?:\\r\\n|${shorthandSet(reader, 'v').source})`,
        minLength: 1,
        maxLength: 2,
        isLineBreak: true,
      };
    const anchor = readAnchor(reader);
    if (anchor !== undefined) return assertion(reader.charge(anchor));
    const set = reader.consume(/^\./) ? dotSet(reader) : readSet(reader);
    return set ? character(set) : readLiteral(reader);
  }

  #readFlags(token: RegExp): boolean {
    const { reader } = this;
    const found = reader.consume(token);
    if (!found) return false;
    const [on, off] = [found[1], found[2] ?? ''].map((flags) => flags.replace('U', 'Uu'));
    if (on.includes('c'))
      reader.unsupported('the flag c, canonical equivalence', 'Normalize the text first.');
    if (/[^cdimsuxU]/.test(on + off)) reader.fail('an unknown flag');
    reader.flags = [...new Set(reader.flags + on)].filter((flag) => !off.includes(flag)).join('');
    return true;
  }

  #readBody(): Fragment {
    const body = this.#readAlternatives();
    return this.reader.skipAndConsume(/^\)/) ? body : this.reader.fail('an unclosed group');
  }

  #readGroup(): Fragment {
    const { reader, inLookBehind } = this;
    if (this.#readFlags(/^\?([a-zU]*)(?:-([a-zU]*))?:/)) return { ...this.#readBody(), isLineBreak: false };
    const kind = reader.consume(/^\?(>|<?[=!])/)?.[1];
    if (kind === undefined) return this.#readCapture();
    const matchedBefore = this.matched.length;
    if (kind !== '>') this.inLookBehind = kind.startsWith('<');
    const body = this.#readBody();
    if (kind.startsWith('<') && body.maxLength >= MAX_COUNT)
      reader.unsupported('a look-behind with no clear greatest length', 'Bound it, as in \\w{1,20}.');
    // Java does not restore the groups in here when it backtracks.
    this.matched.length = matchedBefore;
    this.inLookBehind = inLookBehind;
    return kind === '>' ? this.#atomic(body) : assertion(`(?${kind}${body.source})`);
  }

  #readCapture(): Fragment {
    const { reader, names } = this;
    const group = ++this.groups;
    const name = reader.consume(/^\?<([a-z][a-z\d]*)>/i)?.[1];
    if (name !== undefined) {
      if (names.has(name)) reader.fail(`a second group called ${name}`);
      names.set(name, group);
    } else if (reader.lookingAt(/^\?/)) reader.fail('an unknown kind of group');
    const body = this.#readBody();
    this.positions.set(group, this.matched.push(group) - 1);
    return { ...body, source: `(?<$${group}>${body.source})`, isLineBreak: false };
  }

  #readReference(): Fragment {
    const { reader } = this;
    const found = reader.consume(/^\\(?:(\d)|k<(\w+)>)/) ?? reader.fail('\\k without a name');
    let group = found[1]
      ? Number(found[1])
      : (this.names.get(found[2]) ?? reader.fail(`no group called ${found[2]}`));
    // More digits belong to the number only while there is such a group.
    while (found[1] && group * 10 <= this.groups) {
      const digit = reader.skipAndConsume(new RegExp(`^[0-${Math.min(9, this.groups - group * 10)}]`));
      if (!digit) break;
      group = group * 10 + Number(digit[0]);
    }
    if (reader.has('i'))
      reader.unsupported('a back-reference under the flag i', 'Lower-case the text instead.');
    if (this.matched[this.positions.get(group) ?? 0] !== group) {
      const remedy = 'Refer to an earlier group that is not optional, repeated, atomic or in a look-around.';
      reader.unsupported(`a back-reference to group ${group}, which may not have matched`, remedy);
    }
    return { source: `\\k<$${group}>`, minLength: 0, maxLength: Infinity };
  }

  #readCounts(): [min: number, max: number] {
    const { reader } = this;
    const [sign, low, comma, high] =
      reader.consume(/^(?:[?*+]|\{(\d+)(,(\d*))?\})/) ?? reader.fail('a { that starts no count');
    if (!low) return [Number(sign === '+'), sign === '?' ? 1 : Infinity];
    const [min, max] = [Number(low), Number(comma ? high || MAX_COUNT : low)];
    if (min > max || max > MAX_COUNT) reader.fail('an impossible count');
    return [min, max === MAX_COUNT ? Infinity : max];
  }

  #readRepetition(body: Fragment): Fragment {
    const [min, max] = this.#readCounts();
    const mode = this.reader.skipAndConsume(/^[?+]/)?.[0];
    const loops = min > 0 || max !== 1;
    // Java never backtracks into one iteration of a possessive repetition, nor of one whose body has no branches.
    const isAtomic = mode === '+' || body.isLineBreak || (loops && !body.branches);
    const hasChoices = body.branches || body.minLength < body.maxLength;
    const iteration = isAtomic && hasChoices ? this.#atomic(body) : body;
    // Java ends a loop at the first empty iteration, whereas JavaScript looks for a longer one.
    if (max > 1 && !isAtomic && body.minLength === 0 && (body.prefersEmpty || min > 1))
      this.reader.unsupported(
        'a repeated group that may match nothing',
        'Make the group match at least one character.',
      );
    const repeated = repetition(iteration, min, max, mode === '?');
    if (mode === '+') return this.#atomic(repeated);
    return loops && body.branches ? { ...repeated, maxLength: Infinity } : repeated;
  }

  /** Nothing backtracks into a look-ahead, so one with a back-reference emulates an atomic group. */
  #atomic(body: Fragment): Fragment {
    if (this.inLookBehind)
      this.reader.unsupported('an atomic group or a possessive repetition in a look-behind');
    const name = `atomic${++this.atomicGroups}`;
    return {
      ...body,
      source: `(?=(?<${name}>${body.source}))\\k<${name}>`,
      prefersEmpty: false,
      isLineBreak: false,
    };
  }
}
