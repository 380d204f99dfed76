import { CinderError, quote } from './errors.js';

export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** A plain view of whatever holds bytes. */
export function asBytes(input: unknown): Uint8Array | undefined {
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  if (!ArrayBuffer.isView(input) || (input as Uint8Array).BYTES_PER_ELEMENT !== 1) return undefined;
  return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
}

/** A reader's input as bytes. `expected` completes "… must be a file's". */
export function inputBytes(input: unknown, expected: string, remedy: string): Uint8Array {
  const bytes = asBytes(input);
  if (bytes) return bytes;
  const reason = `The input must be a file's ${expected}, but it is ${quote(input)}. ${remedy}`;
  throw new CinderError('INVALID_ARGUMENT', reason);
}

/** Whether the bytes at a position are the character codes of `text`. */
export function holdsAt(bytes: Uint8Array, position: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[position + i] !== text.charCodeAt(i)) return false;
  return true;
}
