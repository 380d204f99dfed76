// Where the values of each column lie in the text. They are converted once the column's type is known.
import { CinderError, locate, quote } from '../../base/errors.js';
import { allocate, GrowingArray } from '../../base/typed-arrays.js';
import { checkCell } from '../table-limits.js';
import { lineAt } from '../text/lines.js';
import { Kind, OPEN_BRACE, OPEN_BRACKET, Scanner, stringAt, STRINGS } from './scanner.js';

/** The state of type inference for one JSON path. A stream carries it from one batch to the next. */
export interface TypeStats {
  kinds: number;
  items?: TypeStats;
  members?: Map<string, TypeStats>;
  /** Whether some value rules out every type but text. */
  isText?: boolean;
  /** Whether some object is not a vector. */
  isStruct?: boolean;
}

/** An object with more names than this is treated as a map, and not as a struct. */
export const MAX_MEMBERS = 1000;

/** Whether to keep the values of a new name, given how many names are kept. A name costs far more than its text. */
export type MemberFilter = (count: number, name: string) => boolean;

/** It keeps enough names to show that there are too many. */
export const isWithinMemberLimit = (count: number): boolean => count <= MAX_MEMBERS;

export type NamedValues = readonly [name: string, values: Values];

/** The values of one column. A row that has none is null. */
export class Values {
  /** How many rows there are. It is set once all values have been added. */
  rows = 0;
  /** The bytes that the values take in all. */
  textLength = 0;
  /** The row, start, end and kind of each value in turn. */
  private readonly entries = new GrowingArray(Uint32Array, 16);

  constructor(
    readonly bytes: Uint8Array,
    readonly typeStats: TypeStats,
  ) {}

  /** Every kind that was seen. */
  get kinds(): number {
    return this.typeStats.kinds;
  }

  /** Consumes the scanner's next value, and records its position. */
  add(scanner: Scanner, row: number): void {
    scanner.peek();
    const start = scanner.at;
    const kind = scanner.value(1);
    if (kind === Kind.null) return;
    checkCell(scanner.at - start - (kind & STRINGS ? 2 : 0));
    this.typeStats.kinds |= kind;
    this.textLength += scanner.at - start;
    this.entries.push(row);
    this.entries.push(start);
    this.entries.push(scanner.at);
    this.entries.push(kind);
  }

  /** Visits the values of the given kinds, in order, and gives the validity that they make. An error gains its line. */
  visit(kinds: number, each: (row: number, start: number, end: number, kind: number) => void): Uint8Array {
    const validity = allocate(Uint8Array, this.rows);
    const entries = this.entries.finish();
    let i = 0;
    try {
      for (; i < entries.length; i += 4) {
        if ((entries[i + 3] & kinds) === 0) continue;
        validity[entries[i]] = 1;
        each(entries[i], entries[i + 1], entries[i + 2], entries[i + 3]);
      }
    } catch (error) {
      throw locate(error, { line: lineAt(this.bytes, entries[i + 1]) });
    }
    return validity;
  }

  /** Splits the arrays into offsets and child values. */
  items(): { items: Values; offsets: Uint32Array; validity: Uint8Array } {
    const scanner = new Scanner(this.bytes);
    const items = new Values(this.bytes, (this.typeStats.items ??= { kinds: 0 }));
    const offsets = new Uint32Array(this.rows + 1);
    const validity = this.visit(Kind.array, (row, start) => {
      scanner.at = start;
      for (let more = scanner.open(); more; more = scanner.next(OPEN_BRACKET))
        items.add(scanner, items.rows++);
      offsets[row + 1] = items.rows;
    });
    for (let row = 0; row < this.rows; row++) if (!validity[row]) offsets[row + 1] = offsets[row];
    return { items, offsets, validity };
  }

  /** Splits the objects into their members. */
  members(accepts: MemberFilter = isWithinMemberLimit): { members: NamedValues[]; validity: Uint8Array } {
    const scanner = new Scanner(this.bytes);
    const members = new Members(this.bytes, (this.typeStats.members ??= new Map()), accepts);
    const validity = this.visit(Kind.object, (row, start) => {
      scanner.at = start;
      members.add(scanner, row);
    });
    return { members: members.sorted(this.rows), validity };
  }
}

interface Member {
  readonly name: string;
  /** The name as it was first written, with its quotes. */
  readonly key: Uint8Array;
  readonly values: Values;
  lastRow: number;
  /** The member that last came after this one. Rows mostly repeat their order, which saves decoding each name. */
  next?: Member;
}

function isKey({ key }: Member, bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start !== key.length) return false;
  for (let i = 0; i < key.length; i++) if (bytes[start + i] !== key[i]) return false;
  return true;
}

/** The members of an object for each row, by name. */
export class Members {
  /** How many members the rows have in all. */
  count = 0;
  private readonly byName = new Map<string, Member>();
  private readonly head: Pick<Member, 'next'> = {};

  /** It adds to `stats`, whose members count even if no row here has them. */
  constructor(
    readonly bytes: Uint8Array,
    readonly stats: Map<string, TypeStats>,
    private readonly accepts: MemberFilter,
  ) {}

  /** In the order of their names, as Spark has them. */
  sorted(rows: number): NamedValues[] {
    return [...this.stats.keys()].sort().map((name) => {
      const values = this.byName.get(name)?.values ?? this.#newValues(name);
      values.rows = rows;
      return [name, values];
    });
  }

  /** Consumes the object at the scanner's position. */
  add(scanner: Scanner, row: number): void {
    const { bytes } = scanner;
    let previous = this.head;
    for (let more = scanner.open(); more; more = scanner.next(OPEN_BRACE)) {
      scanner.peek();
      const start = scanner.at;
      const end = scanner.key();
      const guess = previous.next;
      const member = guess && isKey(guess, bytes, start, end) ? guess : this.#lookUp(bytes, start, end);
      if (!member) {
        scanner.value(1);
        continue;
      }
      if (member.lastRow === row) {
        const reason = `An object has ${quote(member.name)} twice. Remove or rename one.`;
        throw new CinderError('DUPLICATE_COLUMN', reason);
      }
      member.lastRow = row;
      this.count++;
      member.values.add(scanner, row);
      previous = previous.next = member;
    }
  }

  #newValues(name: string): Values {
    if (!this.stats.has(name)) this.stats.set(name, { kinds: 0 });
    return new Values(this.bytes, this.stats.get(name)!);
  }

  #lookUp(bytes: Uint8Array, start: number, end: number): Member | undefined {
    const name = stringAt(bytes, start, end);
    let member = this.byName.get(name);
    if (!member && (this.stats.has(name) || this.accepts(this.stats.size, name))) {
      member = { name, key: bytes.subarray(start, end), values: this.#newValues(name), lastRow: -1 };
      this.byName.set(name, member);
    }
    return member;
  }
}
