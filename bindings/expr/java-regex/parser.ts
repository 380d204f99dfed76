import { dotSet, readAnchor } from './anchors.js';
import { readLiteral, readSet } from './characters.js';
import { alternation, assertion, character, type Fragment, repetition, sequence } from './fragments.js';
import { literalSet } from './letter-case.js';
import { shorthandSet } from './properties.js';
import type { PatternReader } from './reader.js';

const LARGEST_COUNT = 2 ** 31 - 1;

/** Reads the structure of a pattern: its alternatives, repetitions, groups and back-references. */
export class PatternParser {
  private groups = 0;
  private atomicGroups = 0;
  private readonly names = new Map<string, number>();
  /** The groups that are sure to have matched by here. A reference to any other fails in Java, but not in JavaScript. */
  private readonly matched: number[] = [];
  /** Where each group was put in `matched`, which may have been cut short since. */
  private readonly places = new Map<number, number>();
  private behind = false;

  constructor(private readonly reader: PatternReader) {}

  readPattern(): Fragment {
    const whole = this.readAlternatives();
    return this.reader.sees(/^$/) ? whole : this.reader.fail('an unmatched )');
  }

  private readAlternatives(): Fragment {
    const sure = this.matched.length;
    const options = [this.readSequence()];
    while (this.reader.take(/^\|/)) {
      this.matched.length = sure;
      options.push(this.readSequence());
      this.matched.length = sure;
    }
    return alternation(options);
  }

  private readSequence(): Fragment {
    const { reader } = this;
    const parts: Fragment[] = [];
    let literals: number[] = [];
    const endLiterals = (): void => {
      for (const code of literals) parts.push(character(literalSet(reader, code, literals.length > 1)));
      literals = [];
    };
    while (!reader.take(/^(?=[|)]|$)/)) {
      if (reader.sees(/^\(/)) endLiterals();
      if (this.readFlags(/^\(\?([a-zU]*)(?:-([a-zU]*))?\)/)) continue;
      const sure = this.matched.length;
      const atom = this.readAtom();
      const repeats = reader.take(/^(?=[?*+{])/);
      if (typeof atom === 'number' && !repeats) {
        literals.push(atom);
        continue;
      }
      endLiterals();
      const part = typeof atom === 'number' ? character(literalSet(reader, atom)) : atom;
      parts.push(repeats ? this.readRepetition(part) : part);
      if (repeats) this.matched.length = sure;
    }
    endLiterals();
    return sequence(parts);
  }

  /** A literal character is given as its code. */
  private readAtom(): Fragment | number {
    const { reader } = this;
    if (reader.sees(/^\{\d/))
      reader.refuse('a count {…} that follows another, or nothing', 'Put what it repeats in a group.');
    if (reader.sees(/^[?*+{]/)) reader.fail('a repetition of nothing');
    if (reader.takeHere(/^\(/)) return reader.nested(() => this.readGroup());
    if (reader.sees(/^\\[1-9k]/)) return this.readReference();
    if (reader.takeHere(/^\\R/))
      return {
        source: `(?:\\r\\n|${shorthandSet(reader, 'v').source})`,
        shortest: 1,
        longest: 2,
        isLineBreak: true,
      };
    const anchor = readAnchor(reader);
    if (anchor !== undefined) return assertion(reader.counted(anchor));
    const set = reader.takeHere(/^\./) ? dotSet(reader) : readSet(reader);
    return set ? character(set) : readLiteral(reader);
  }

  private readFlags(token: RegExp): boolean {
    const { reader } = this;
    const found = reader.takeHere(token);
    if (!found) return false;
    const [on, off] = [found[1], found[2] ?? ''].map((flags) => flags.replace('U', 'Uu'));
    if (on.includes('c')) reader.refuse('the flag c, canonical equivalence', 'Normalize the text first.');
    if (/[^cdimsuxU]/.test(on + off)) reader.fail('an unknown flag');
    reader.flags = [...new Set(reader.flags + on)].filter((flag) => !off.includes(flag)).join('');
    return true;
  }

  private readBody(): Fragment {
    const body = this.readAlternatives();
    return this.reader.take(/^\)/) ? body : this.reader.fail('an unclosed group');
  }

  private readGroup(): Fragment {
    const { reader, behind } = this;
    if (this.readFlags(/^\?([a-zU]*)(?:-([a-zU]*))?:/)) return { ...this.readBody(), isLineBreak: false };
    const kind = reader.takeHere(/^\?(>|<?[=!])/)?.[1];
    if (kind === undefined) return this.readCapture();
    const sure = this.matched.length;
    if (kind !== '>') this.behind = kind.startsWith('<');
    const body = this.readBody();
    if (kind.startsWith('<') && body.longest >= LARGEST_COUNT)
      reader.refuse('a look-behind with no clear greatest length', 'Bound it, as in \\w{1,20}.');
    // Java does not restore the groups in here when it backtracks.
    this.matched.length = sure;
    this.behind = behind;
    return kind === '>' ? this.atomic(body) : assertion(`(?${kind}${body.source})`);
  }

  private readCapture(): Fragment {
    const { reader, names } = this;
    const group = ++this.groups;
    const name = reader.takeHere(/^\?<([a-z][a-z\d]*)>/i)?.[1];
    if (name !== undefined) {
      if (names.has(name)) reader.fail(`a second group called ${name}`);
      names.set(name, group);
    } else if (reader.sees(/^\?/)) reader.fail('an unknown kind of group');
    const body = this.readBody();
    this.places.set(group, this.matched.push(group) - 1);
    return { ...body, source: `(?<$${group}>${body.source})`, isLineBreak: false };
  }

  private readReference(): Fragment {
    const { reader } = this;
    const found = reader.takeHere(/^\\(?:(\d)|k<(\w+)>)/) ?? reader.fail('\\k without a name');
    let group = found[1]
      ? Number(found[1])
      : (this.names.get(found[2]) ?? reader.fail(`no group called ${found[2]}`));
    // More digits belong to the number only while there is such a group.
    while (found[1] && group * 10 <= this.groups) {
      const digit = reader.take(new RegExp(`^[0-${Math.min(9, this.groups - group * 10)}]`));
      if (!digit) break;
      group = group * 10 + Number(digit[0]);
    }
    if (reader.has('i')) reader.refuse('a back-reference under the flag i', 'Lower-case the text instead.');
    if (this.matched[this.places.get(group) ?? 0] !== group) {
      const remedy = 'Refer to an earlier group that is not optional, repeated, atomic or in a look-around.';
      reader.refuse(`a back-reference to group ${group}, which may not have matched`, remedy);
    }
    return { source: `\\k<$${group}>`, shortest: 0, longest: Infinity };
  }

  private readCounts(): [min: number, max: number] {
    const { reader } = this;
    const [sign, low, comma, high] =
      reader.takeHere(/^(?:[?*+]|\{(\d+)(,(\d*))?\})/) ?? reader.fail('a { that starts no count');
    if (!low) return [Number(sign === '+'), sign === '?' ? 1 : Infinity];
    const [min, max] = [Number(low), Number(comma ? high || LARGEST_COUNT : low)];
    if (min > max || max > LARGEST_COUNT) reader.fail('an impossible count');
    return [min, max === LARGEST_COUNT ? Infinity : max];
  }

  private readRepetition(body: Fragment): Fragment {
    const [min, max] = this.readCounts();
    const mode = this.reader.take(/^[?+]/)?.[0];
    const loops = min > 0 || max !== 1;
    // Java never goes back into one round of a possessive repetition, nor of one whose body has no branches.
    const isSettled = mode === '+' || body.isLineBreak || (loops && !body.branches);
    const hasChoices = body.branches || body.shortest < body.longest;
    const round = isSettled && hasChoices ? this.atomic(body) : body;
    // Java ends a loop at the first empty round, whereas JavaScript looks for a longer one.
    if (max > 1 && !isSettled && body.shortest === 0 && (body.prefersEmpty || min > 1))
      this.reader.refuse(
        'a repeated group that may match nothing',
        'Make the group match at least one character.',
      );
    const repeated = repetition(round, min, max, mode === '?');
    if (mode === '+') return this.atomic(repeated);
    return loops && body.branches ? { ...repeated, longest: Infinity } : repeated;
  }

  /** A look-ahead is never gone back into, so what it captures can be taken as one piece. */
  private atomic(body: Fragment): Fragment {
    if (this.behind) this.reader.refuse('an atomic group or a possessive repetition in a look-behind');
    const name = `atomic${++this.atomicGroups}`;
    return {
      ...body,
      source: `(?=(?<${name}>${body.source}))\\k<${name}>`,
      prefersEmpty: false,
      isLineBreak: false,
    };
  }
}
