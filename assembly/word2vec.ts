// Skip-gram with hierarchical softmax, in f32.
import { f64At, i32At, loadIndex } from './lanes';

/** A node whose score is beyond this is left alone, as in the original word2vec. */
const SATURATED: f32 = 6;
/** A Huffman tree over 2^32 words is at most 46 deep. */
const PATH_BYTES: usize = 64 * 4;

/** SplitMix64, whose state is the eight bytes at `state`. */
@inline function nextRandom(state: usize): u32 {
  let bits = load<u64>(state) + 0x9e3779b97f4a7c15;
  store<u64>(state, bits);
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  return <u32>(((bits ^ (bits >> 27)) * 0x94d049bb133111eb) >> 32);
}


@inline function addProductF32(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}


@inline function addNeighbours(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/** The logistic function less a half, by a Padé approximant that is within 3e-4 up to `SATURATED`. */
@inline function centredLogistic(x: v128): v128 {
  const square = f32x4.mul(x, x);
  const numerator = addProductF32(f32x4.splat(15120), square, f32x4.add(square, f32x4.splat(420)));
  const denominator = addProductF32(
    f32x4.splat(60480),
    square,
    addProductF32(f32x4.splat(6720), square, f32x4.splat(60)),
  );
  return f32x4.div(f32x4.mul(x, numerator), denominator);
}

/** The dot products of `vector` with the four nodes whose addresses are at `group`. */
@inline function scoreNodes(vector: usize, group: usize, rowBytes: usize): v128 {
  const a = load<usize>(group);
  const b = load<usize>(group, 4);
  const c = load<usize>(group, 8);
  const d = load<usize>(group, 12);
  let sumA = f32x4.splat(0);
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    const x = v128.load(vector + at);
    sumA = addProductF32(sumA, x, v128.load(a + at));
    sumB = addProductF32(sumB, x, v128.load(b + at));
    sumC = addProductF32(sumC, x, v128.load(c + at));
    sumD = addProductF32(sumD, x, v128.load(d + at));
  }
  return addNeighbours(addNeighbours(sumA, sumB), addNeighbours(sumC, sumD));
}

/** Updates four floats of a node, and gives the word's gradient from their values before the update. */
@inline function updateNode(at: usize, x: v128, step: v128): v128 {
  const node = v128.load(at);
  v128.store(at, addProductF32(node, x, step));
  return f32x4.mul(node, step);
}

/** Updates the four nodes at `group` by their `steps`, and writes `sum` plus the word's gradient to `out`. */
@inline function updateNodes(
  vector: usize,
  group: usize,
  steps: usize,
  rowBytes: usize,
  sum: usize,
  out: usize,
): void {
  const a = load<usize>(group);
  const b = load<usize>(group, 4);
  const c = load<usize>(group, 8);
  const d = load<usize>(group, 12);
  const stepA = v128.load32_splat(steps);
  const stepB = v128.load32_splat(steps, 4);
  const stepC = v128.load32_splat(steps, 8);
  const stepD = v128.load32_splat(steps, 12);
  for (let at: usize = 0; at < rowBytes; at += 16) {
    const x = v128.load(vector + at);
    const first = f32x4.add(updateNode(a + at, x, stepA), updateNode(b + at, x, stepB));
    const second = f32x4.add(updateNode(c + at, x, stepC), updateNode(d + at, x, stepD));
    v128.store(out + at, f32x4.add(v128.load(sum + at), f32x4.add(first, second)));
  }
}

/** One step of gradient descent. A path's nodes are distinct, so four at a time give what one at a time would. */
function trainPair(vector: usize, rowBytes: usize, path: usize, pathBytes: usize, rate: f32): void {
  const steps = path + 2 * PATH_BYTES;
  const updated = path + 3 * PATH_BYTES;
  for (let at: usize = 0; at < pathBytes; at += 16) {
    const scores = scoreNodes(vector, path + at, rowBytes);
    const errors = f32x4.sub(v128.load(path + at, PATH_BYTES), centredLogistic(scores));
    const isUnsaturated = f32x4.lt(f32x4.abs(scores), f32x4.splat(SATURATED));
    v128.store(steps + at, v128.and(isUnsaturated, f32x4.mul(errors, f32x4.splat(rate))));
  }
  for (let at: usize = 0; at < pathBytes; at += 16) {
    const out = at + 16 < pathBytes ? updated : vector;
    updateNodes(vector, path + at, steps + at, rowBytes, at == 0 ? vector : updated, out);
  }
}


@inline function nodeAt(node: i32, nodes: usize, ownNodes: usize, firstOwn: i32, rowBytes: usize): usize {
  return node < firstOwn ? nodes + <usize>node * rowBytes : ownNodes + <usize>(node - firstOwn) * rowBytes;
}

/**
 * Lists the addresses of the nodes above a word and, `PATH_BYTES` further on, each one's label less a half.
 * It is padded to a multiple of four with a row of zeros, which scores 0 and so is never updated.
 */
function writePath(
  word: i32,
  parents: usize,
  wordCount: i32,
  nodes: usize,
  ownNodes: usize,
  firstOwn: i32,
  rowBytes: usize,
  path: usize,
): usize {
  let bytes: usize = 0;
  for (let child = word; child != 2 * wordCount - 2; bytes += 4) {
    const link = loadIndex(parents, child);
    store<usize>(path + bytes, nodeAt(link >> 1, nodes, ownNodes, firstOwn, rowBytes));
    store<f32>(path + bytes, 0.5 - <f32>(link & 1), PATH_BYTES);
    child = wordCount + (link >> 1);
  }
  for (; bytes & 15; bytes += 4) {
    store<usize>(path + bytes, nodeAt(wordCount - 1, nodes, ownNodes, firstOwn, rowBytes));
    store<f32>(path + bytes, 0, PATH_BYTES);
  }
  return bytes;
}

/** Fills the first `size` of every `stride` floats with values from -0.5 / size to 0.5 / size. */
export function randomizeVectors(vectors: usize, rows: i32, size: i32, stride: i32, random: usize): void {
  for (let row = 0; row < rows; row++, vectors = i32At(vectors, stride)) {
    for (let slot = 0; slot < size; slot++) {
      const uniform = <f32>(nextRandom(random) >> 8) / <f32>(1 << 24);
      store<f32>(i32At(vectors, slot), (uniform - 0.5) / <f32>size);
    }
  }
}

/**
 * Learns to predict words, each from those within a random distance of at most `window` in its sentence.
 * A piece of work is four indices into `words`: where its sentence starts, the first word to predict, the end of
 * those, and the end of the sentence. Of `shares` threads, number `share` takes the pieces in round robin.
 *
 * `vectors` and `nodes` have `wordCount` rows of `stride` floats, a multiple of four; the last node is zeros.
 * The nodes from `firstOwn` on are taken from `ownNodes` instead.
 * `parents` has, for each word and then each node, twice its parent node plus the branch that leads to it.
 * `scratch` needs room for `192 + stride` floats.
 */
export function trainSentences(
  words: usize,
  pieces: usize,
  pieceCount: i32,
  window: i32,
  rate: f32,
  parents: usize,
  wordCount: i32,
  vectors: usize,
  nodes: usize,
  ownNodes: usize,
  firstOwn: i32,
  stride: i32,
  random: usize,
  scratch: usize,
  share: i32,
  shares: i32,
): void {
  const rowBytes = (<usize>stride) << 2;
  for (let index = share; index < pieceCount; index += shares) {
    const piece = i32At(pieces, 4 * index);
    for (let centre = loadIndex(piece, 1); centre < loadIndex(piece, 2); centre++) {
      const pathBytes = writePath(
        loadIndex(words, centre),
        parents,
        wordCount,
        nodes,
        ownNodes,
        firstOwn,
        rowBytes,
        scratch,
      );
      const radius = 1 + <i32>(nextRandom(random) % <u32>window);
      const last = centre + min(radius, loadIndex(piece, 3) - 1 - centre);
      for (let context = max(loadIndex(piece, 0), centre - radius); context <= last; context++) {
        if (context == centre) continue;
        trainPair(vectors + <usize>loadIndex(words, context) * rowBytes, rowBytes, scratch, pathBytes, rate);
      }
    }
  }
}

/**
 * Writes each document's mean vector, as `size` doubles. A word of -1 counts as zeros. `offsets` divides
 * `words` into documents, counted from its own first item.
 */
export function averageVectors(
  words: usize,
  offsets: usize,
  rows: i32,
  vectors: usize,
  size: i32,
  out: usize,
): void {
  for (let row = 0; row < rows; row++, out = f64At(out, size)) {
    const count = loadIndex(offsets, row + 1) - loadIndex(offsets, row);
    memory.fill(out, 0, (<usize>size) << 3);
    for (const end = i32At(words, count); words < end; words += 4) {
      if (load<i32>(words) < 0) continue;
      const vector = i32At(vectors, load<i32>(words) * size);
      let slot = 0;
      for (; slot + 2 <= size; slot += 2) {
        const pair = f64x2.promote_low_f32x4(v128.load64_zero(i32At(vector, slot)));
        v128.store(f64At(out, slot), f64x2.add(v128.load(f64At(out, slot)), pair));
      }
      if (slot < size)
        store<f64>(f64At(out, slot), load<f64>(f64At(out, slot)) + load<f32>(i32At(vector, slot)));
    }
    const scale = 1 / <f64>max(1, count);
    for (let at = out; at < f64At(out, size); at += 8) store<f64>(at, load<f64>(at) * scale);
  }
}

/** Writes the cosine between each row of `size` floats and `unit`, which is padded with zeros. A row of zeros gets 0. */
export function measureCosines(vectors: usize, rows: i32, size: i32, unit: usize, out: usize): void {
  const whole = size & ~3;
  const inTail = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(size & 3));
  for (let row = 0; row < rows; row++, vectors = i32At(vectors, size)) {
    const tail = v128.and(inTail, v128.load(i32At(vectors, whole)));
    let dots = f32x4.mul(tail, v128.load(i32At(unit, whole)));
    let squares = f32x4.mul(tail, tail);
    for (let slot = 0; slot < whole; slot += 4) {
      const x = v128.load(i32At(vectors, slot));
      dots = addProductF32(dots, x, v128.load(i32At(unit, slot)));
      squares = addProductF32(squares, x, x);
    }
    const halves = addNeighbours(dots, squares);
    const sums = addNeighbours(halves, halves);
    const norm = sqrt(f32x4.extract_lane(sums, 1));
    store<f32>(i32At(out, row), norm == 0 ? 0 : f32x4.extract_lane(sums, 0) / norm);
  }
}
