import { WINDOW_BYTES } from '../base/ranges.js';
import { lowerCase } from '../base/text.js';
import { type Allocator, GrowingArray, type Utf8Strings } from '../base/typed-arrays.js';
import { BYTES_PER_UNIT, countUnits, SPACE, writeUtf8 } from '../base/utf8.js';
import { withKernels } from './workspace.js';

const DOCUMENTS_PER_WINDOW = 8192;
/** A low guess, so that the array of tokens seldom has to grow. */
const BYTES_PER_TOKEN = 4;

/** Each document's tokens: those from `offsets[document]` up to `offsets[document + 1]`. */
export interface Tokens {
  readonly tokens: Utf8Strings;
  readonly offsets: Uint32Array;
}

const isSpace = (byte: number): boolean => byte === SPACE || (byte >= 0x09 && byte <= 0x0d);

/** Writes a document so that each of its tokens ends in one whitespace byte, and gives where it ends. */
function writeDocument(document: string, text: Uint8Array, start: number): number {
  let end = start + writeUtf8(document, text, start);
  // The kernel knows only the case of ASCII letters.
  if (end - start !== document.length) end = start + writeUtf8(lowerCase(document), text, start);
  // Java's split drops empty tokens from the end, except that the empty string is one token.
  while (end > start && isSpace(text[end - 1])) end--;
  if (end > start || document === '') text[end++] = SPACE;
  return end;
}

/** Lower-cases each document and splits it at every whitespace character, as Spark's Tokenizer does. */
export function tokenize(documents: readonly string[], allocateOutput: Allocator): Tokens {
  const expectedBytes = countUnits(documents) + documents.length;
  const bytes = new GrowingArray(Uint8Array, expectedBytes, allocateOutput);
  const tokenEnds = new GrowingArray(Uint32Array, expectedBytes / BYTES_PER_TOKEN + 1, allocateOutput);
  tokenEnds.push(0);
  const offsets = new Uint32Array(documents.length + 1);
  const roomFor = (document: string): number => document.length * BYTES_PER_UNIT + 1;
  const capacity = documents.reduce((most, document) => Math.max(most, roomFor(document)), WINDOW_BYTES);

  withKernels((kernels, space) => {
    const text = space.reserve(Uint8Array, capacity);
    const ends = space.reserve(Uint32Array, capacity);
    const documentEnds = space.reserve(Uint32Array, DOCUMENTS_PER_WINDOW);
    const [window, positions] = [text.array, documentEnds.array];
    for (let first = 0, count: number; first < documents.length; first += count) {
      const most = Math.min(DOCUMENTS_PER_WINDOW, documents.length - first);
      let length = 0;
      for (
        count = 0;
        count < most && (count === 0 || length + roomFor(documents[first + count]) <= WINDOW_BYTES);
        count++
      ) {
        positions[count] = length = writeDocument(documents[first + count], window, length);
      }
      const tokens = kernels.tokenize(
        text.address,
        length,
        ends.address,
        bytes.length,
        documentEnds.address,
        count,
        offsets[first],
      );
      bytes.append(text.head(length));
      tokenEnds.append(ends.head(tokens));
      offsets.set(documentEnds.head(count), first + 1);
    }
  });
  return { tokens: { bytes: bytes.finish(), offsets: tokenEnds.finish() }, offsets };
}
