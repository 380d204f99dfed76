const encoder = new TextEncoder();
export const bytesOf = (sample) => (typeof sample === 'string' ? encoder.encode(sample) : sample);

const NUMBERS =
  '0 -1 1 -0 255 65536 2147483647 2147483648 4294967296 9007199254740993 1e308 1e999 5e-324 0.5 NaN';
const AWKWARD = [...NUMBERS.split(' '), '__proto__', 'constructor', '\0', '\r', '\n', '\ufeff', 'é', '😀'];

function splice(bytes, at, removed, inserted) {
  const result = new Uint8Array(bytes.length - removed + inserted.length);
  result.set(bytes.subarray(0, at));
  result.set(inserted, at);
  result.set(bytes.subarray(at + removed), at + inserted.length);
  return result;
}

function repeated(piece, times) {
  const result = new Uint8Array(piece.length * times);
  for (let i = 0; i < times; i++) result.set(piece, i * piece.length);
  return result;
}

/** A sample after one to four edits. `words` are the tokens of its language, and `others` lend pieces. */
export function mutateBytes(sample, random, others, words = []) {
  const spanOf = (bytes) => {
    const at = random.below(bytes.length + 1);
    return [at, Math.min(bytes.length - at, 1 + random.below(random.pick([1, 4, 32])))];
  };
  const pieceOf = (bytes, [at, length] = spanOf(bytes)) => bytes.subarray(at, at + length);
  const word = () => bytesOf(random.pick(words.length > 0 && random.below(3) ? words : AWKWARD));
  const edits = [
    (bytes, at) => bytes.slice(0, at),
    (bytes, at, length) => splice(bytes, at, length, []),
    (bytes, at, length) => splice(bytes, at, Math.min(length, 1), [random.below(256)]),
    (bytes, at, length) => splice(bytes, at, length, new Uint8Array(length).fill(random.pick([0, 127, 255]))),
    (bytes, at) => splice(bytes, at, 0, word()),
    (bytes, at, length) => splice(bytes, at, length, word()),
    (bytes, at, length) => splice(bytes, at, length, pieceOf(bytesOf(random.pick(others)))),
    (bytes, at, length) =>
      splice(bytes, at, 0, repeated(pieceOf(bytes, [at, length]), random.pick([1, 1, 2, 3, 40, 3000]))),
  ];
  let bytes = bytesOf(sample);
  for (let left = random.pick([1, 1, 2, 4]); left > 0; left--)
    bytes = random.pick(edits)(bytes, ...spanOf(bytes));
  return bytes;
}
