/** The bytes that `pack`, in `scripts/inline-wasm.mjs`, turned into text. */
export function unpack(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const page = text.charCodeAt(i) < 40 ? text.charCodeAt(i++) - 36 : 0;
    bytes[length++] = page * 86 + text.charCodeAt(i) - 40 - 8;
  }
  return bytes.subarray(0, length);
}
