// Reads text a block at a time. Each block is read as the whole text up to its end would be, so the state
// inferred from earlier blocks is carried along. A block that changes how earlier rows are read is an error.
import { CinderError, locate } from '../../base/errors.js';
import { limits, pastLimit } from '../../base/limits.js';
import { anyRecord, check, integerIn } from '../../base/validation.js';
import { observedType } from '../../columns/cast.js';
import type { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import { type DataType, NULL_TYPE } from '../../types/data-type.js';
import { ByteQueue, type Chunks } from './byte-queue.js';
import { checkIsContent } from './encoding.js';
import { CARRIAGE_RETURN, wholeLines } from './lines.js';
import { TextQueue } from './text-queue.js';

export interface StreamOptions {
  /** About how many bytes of text make a batch: 1 MiB unless given. */
  batchBytes?: number;
}

const MAX_BATCH_BYTES = 64 * 2 ** 20;
/** The bytes that a byte of text may take while it is split into cells. */
const MEMORY_PER_BYTE = 10;
/** The most batches to look ahead while the first block leaves a type ambiguous. */
const MAX_LOOK_AHEAD_BATCHES = 16;

/** A way in which a block contradicts those before it. */
export interface Conflict {
  /** Tells it from the block's other conflicts. */
  readonly subject: string;
  /** The error, if the block's last record is the cause. */
  explain(): { reason: string; line: number; column?: string };
}

/** The whole records at the start of some text. */
export interface Block<State> {
  readonly table: Table;
  /** How many bytes they take. */
  readonly end: number;
  /** What has been inferred from the text up to there. */
  readonly state: State;
  /** Whether more records could well change a type. */
  readonly isAmbiguous?: boolean;
  /** With the state before this block. */
  readonly conflicts?: readonly Conflict[];
}

export interface BlockFormat<State> {
  readonly encoding?: string;
  /** Consumes what comes before the records of a file. */
  open?(text: TextQueue): Promise<void>;
  /** The state with which to read the same text again. */
  rewind?(state: State): State;
  /** It is pure, so it may be retried. It gives no block if it needs more text and `isLast` is false. */
  read(bytes: Uint8Array, isLast: boolean, state?: State): Block<State> | undefined;
}

/** A format with a record to a line. */
export function lineBlocks<State>(
  encoding: string | undefined,
  readLines: (lines: Uint8Array, isLast: boolean, state?: State) => { table: Table; state: State },
): BlockFormat<State> {
  return {
    encoding,
    read(bytes, isLast, state) {
      // An LF may yet follow a CR at the very end.
      const settled = bytes.at(-1) === CARRIAGE_RETURN ? bytes.subarray(0, -1) : bytes;
      const lines = isLast ? bytes : wholeLines(settled);
      if (!isLast && lines.length === 0) return undefined;
      return { ...readLines(lines, isLast, state), end: lines.length };
    },
  };
}

/** Twice the size, for a record that did not fit. Doubling keeps the time linear. */
export function doubledSize(size: number): number {
  if (size * 2 * MEMORY_PER_BYTE <= limits.allocationBytes) return size * 2;
  const problem = `The record that starts here has over ${size} bytes, and takes ten times its size to read. Look for a quote or a bracket that is never closed.`;
  throw pastLimit('allocationBytes', problem).at({ line: 1 });
}

/** Bisects for the shortest prefix that has the conflict, which ends with the record that causes it. */
function bisectConflict(
  conflict: Conflict,
  length: number,
  readFirst: (length: number) => Block<unknown> | undefined,
): Conflict {
  for (let [low, high] = [0, length + 1]; high - low > 1;) {
    const middle = (low + high) >>> 1;
    let found: Conflict | undefined;
    try {
      found = readFirst(middle)?.conflicts?.find(({ subject }) => subject === conflict.subject);
    } catch (error) {
      // A prefix may be ambiguous where the whole was not.
      if (!(error instanceof CinderError)) throw error;
    }
    if (found) [high, conflict] = [middle, found];
    else low = middle;
  }
  return conflict;
}

/** Reads one file, or several as one table. */
export class BatchReader<State = unknown> {
  private state?: State;
  private readonly format: BlockFormat<State>;
  private readonly batchBytes: number;

  constructor(
    formatOf: (options: object) => BlockFormat<State>,
    options: unknown,
    /** Added to the error for a conflict. */
    private readonly extraHint = '',
  ) {
    const { batchBytes = 2 ** 20, ...own } = check('The options', options ?? {}, anyRecord);
    this.batchBytes = check('batchBytes', batchBytes, integerIn(1, MAX_BATCH_BYTES));
    this.format = formatOf(own);
  }

  /** Goes back to the start, and keeps what was inferred. */
  rewind(): void {
    this.state &&= this.format.rewind?.(this.state) ?? this.state;
  }

  /** The tables of a file, some of which may be empty. */
  async *read(raw: ByteQueue, allowsConflicts = false): AsyncGenerator<Table, void> {
    const { format, batchBytes } = this;
    const text = new TextQueue(raw, format.encoding);
    const maxLookAhead = Math.min(batchBytes * MAX_LOOK_AHEAD_BATCHES, MAX_BATCH_BYTES);
    try {
      await format.open?.(text);
      let looksAhead = this.state === undefined;
      for (let size = batchBytes; ;) {
        const bytes = await text.peek(size);
        const isLast = bytes.length < size;
        const { state } = this;
        const block = format.read(bytes, isLast, looksAhead ? undefined : state);
        if (!block) {
          size = doubledSize(size);
          continue;
        }
        if (!allowsConflicts && block.conflicts?.length) {
          const readFirst = (length: number): Block<State> | undefined =>
            format.read(bytes.subarray(0, length), false, state);
          const { reason, ...place } = bisectConflict(block.conflicts[0], bytes.length, readFirst).explain();
          throw new CinderError('WRONG_TYPE', reason + this.extraHint, place);
        }
        this.state = block.state;
        if (looksAhead && block.isAmbiguous && !isLast && size * 4 <= maxLookAhead) {
          size *= 4;
          continue;
        }
        const hasOverread = looksAhead && size > batchBytes;
        [looksAhead, size] = [false, batchBytes];
        if (hasOverread) {
          this.rewind();
          continue;
        }
        text.drop(block.end);
        yield block.table;
        if (isLast) return;
      }
    } catch (error) {
      throw text.withAbsoluteLine(error);
    }
  }
}

/** The tables that have rows. An empty one ends them if there are none, or if no value shows a column's last type. */
export async function* framesOf(tables: AsyncIterable<Table>): AsyncGenerator<DataFrame, void> {
  let shown: Map<string, DataType> | undefined;
  let last: Table | undefined;
  for await (last of tables) {
    if (last.rowCount === 0) continue;
    shown ??= new Map();
    for (const [i, { name, type }] of last.fields.entries()) {
      const was = shown.get(name);
      if (!was || (was !== type && observedType(last.columns[i]) !== NULL_TYPE)) shown.set(name, type);
    }
    yield new DataFrame(last);
  }
  if (last && (!shown || last.fields.some(({ name, type }) => shown.get(name) !== type)))
    yield new DataFrame(last.slice(0, 0));
}

/** The batches of a stream, which is closed however the reading ends. */
export async function* readStream<State>(
  source: string,
  chunks: Chunks,
  formatOf: (options: object) => BlockFormat<State>,
  options: unknown,
): AsyncGenerator<DataFrame, void> {
  const raw = new ByteQueue(chunks);
  try {
    // Only a source that has been started can be closed, as it must be after a bad option too.
    await raw.peek(1);
    checkIsContent(chunks);
    yield* framesOf(new BatchReader(formatOf, options).read(raw));
  } catch (error) {
    throw locate(error, { source });
  } finally {
    await raw.close();
  }
}
