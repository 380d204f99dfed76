import { averageVectors, measureCosines, randomizeVectors, trainSentences } from '../word2vec';
import { Block, LENGTHS, randomBelow, randomIndices, same } from './support';

const WORDS = 10;
const FIRST_OWN = 3;
const RATE: f32 = 0.1;

const float = (block: Block, index: i32): f64 => load<f32>(block.address + index * 4);

function addTo(block: Block, index: i32, value: f64): void {
  store<f32>(block.address + index * 4, <f32>(float(block, index) + value));
}

function near(actual: f64, expected: f64, tolerance: f64): void {
  if (!(abs(actual - expected) <= tolerance)) expect<f64>(actual).toBe(expected);
}

/** `filled` random rows of `size` floats, among `rows` rows of `stride`. */
function randomRows(rows: i32, filled: i32, size: i32, stride: i32): Block {
  const block = new Block(rows * stride * 4);
  for (let row = 0; row < filled; row++)
    for (let slot = 0; slot < size; slot++)
      addTo(block, row * stride + slot, <f64>(randomBelow(17) - 8) / 16);
  return block;
}

/** A tree in which each node has one word and the node before it, so that paths have every length up to 9. */
function chain(): Block {
  const parents = new Block((2 * WORDS - 2) * 4);
  for (let word = 1; word < WORDS; word++) parents.setInt(word, 2 * (word - 1) + 1);
  for (let node = 0; node < WORDS - 2; node++) parents.setInt(WORDS + node, 2 * (node + 1));
  return parents;
}

/** The textbook step, a node at a time. */
function learnPlainly(
  centre: i32,
  context: i32,
  parents: Block,
  vectors: Block,
  nodes: Block,
  stride: i32,
): void {
  const moved = new Block(stride * 4);
  for (let child = centre; child != 2 * WORDS - 2; child = WORDS + (parents.int(child) >> 1)) {
    const node = (parents.int(child) >> 1) * stride;
    let score: f64 = 0;
    for (let i = 0; i < stride; i++) score += float(vectors, context * stride + i) * float(nodes, node + i);
    if (abs(score) >= 6) continue;
    const step = RATE * (<f64>(1 - (parents.int(child) & 1)) - 1 / (1 + Math.exp(-score)));
    for (let i = 0; i < stride; i++) {
      addTo(moved, i, step * float(nodes, node + i));
      addTo(nodes, node + i, step * float(vectors, context * stride + i));
    }
  }
  for (let i = 0; i < stride; i++) addTo(vectors, context * stride + i, float(moved, i));
}

function checkTraining(size: i32): void {
  const stride = (size + 3) & ~3;
  const parents = chain();
  const sentence = new Block(WORDS * 4);
  for (let i = 0; i < WORDS; i++) sentence.setInt(i, i);
  const vectors = randomRows(WORDS, WORDS, size, stride);
  const nodes = randomRows(WORDS, WORDS - 1, size, stride);
  const plainVectors = vectors.copy();
  const plainNodes = nodes.copy();
  const ownStart = FIRST_OWN * stride;
  const ownNodes = new Block(nodes.bytes - 4 * ownStart);
  memory.copy(ownNodes.address, nodes.address + 4 * ownStart, ownNodes.bytes);
  const scratch = new Block((192 + stride) * 4);
  const random = new Block(8);
  const pieces = new Block(32);
  const bounds = [0, 0, 2, WORDS, 0, 2, WORDS, WORDS];
  for (let i = 0; i < bounds.length; i++) pieces.setInt(i, bounds[i]);
  trainSentences(
    sentence.address,
    pieces.address,
    2,
    1,
    RATE,
    parents.address,
    WORDS,
    vectors.address,
    nodes.address,
    ownNodes.address,
    FIRST_OWN,
    stride,
    random.address,
    scratch.address,
    0,
    1,
  );
  for (let centre = 0; centre < WORDS; centre++) {
    if (centre > 0) learnPlainly(centre, centre - 1, parents, plainVectors, plainNodes, stride);
    if (centre + 1 < WORDS) learnPlainly(centre, centre + 1, parents, plainVectors, plainNodes, stride);
  }
  for (let i = 0; i < WORDS * stride; i++) {
    near(float(vectors, i), float(plainVectors, i), 1e-4);
    near(i < ownStart ? float(nodes, i) : float(ownNodes, i - ownStart), float(plainNodes, i), 1e-4);
  }
  vectors.expectIntact();
  nodes.expectIntact();
  ownNodes.expectIntact();
  scratch.expectIntact();
}

function checkStart(size: i32): void {
  const vectors = new Block(2 * (size + 1) * 4);
  randomizeVectors(vectors.address, 2, size, size + 1, new Block(8).address);
  for (let i = 0; i < 2 * (size + 1); i++) {
    near(float(vectors, i), 0, 0.5 / size);
    same(float(vectors, i) == 0, i % (size + 1) == size);
  }
  vectors.expectIntact();
}

function checkMeans(size: i32): void {
  const vectors = randomRows(WORDS, WORDS, size, size);
  const words = randomIndices(4, WORDS);
  words.setInt(2, -1);
  const offsets = new Block(3 * 4);
  for (let i = 0; i < 3; i++) offsets.setInt(i, i < 2 ? 7 : 11);
  const out = new Block(2 * size * 8);
  memory.fill(out.address, 0xff, out.bytes);
  averageVectors(words.address, offsets.address, 2, vectors.address, size, out.address);
  for (let slot = 0; slot < size; slot++) {
    let sum: f64 = 0;
    for (let i = 0; i < 4; i++) if (i != 2) sum += float(vectors, words.int(i) * size + slot);
    same(out.double(slot), 0);
    same(out.double(size + slot), sum / 4);
  }
  out.expectIntact();
}

function checkCosines(size: i32): void {
  const vectors = randomRows(3, 2, size, size);
  const unit = randomRows(1, 1, size, size + 4);
  const out = new Block(3 * 4);
  measureCosines(vectors.address, 3, size, unit.address, out.address);
  for (let row = 0; row < 3; row++) {
    let dot: f64 = 0;
    let square: f64 = 0;
    for (let slot = 0; slot < size; slot++) {
      const value = float(vectors, row * size + slot);
      dot += value * float(unit, slot);
      square += value * value;
    }
    near(float(out, row), square == 0 ? 0 : dot / sqrt(square), 1e-6);
  }
  out.expectIntact();
}

describe('word2vec', () => {
  it('trains as the textbook step does, for every size and length of path', () => {
    for (let i = 0; i < LENGTHS.length; i++) checkTraining(LENGTHS[i]);
  });

  it('starts from small values, and leaves the padding', () => {
    for (let i = 0; i < LENGTHS.length; i++) checkStart(LENGTHS[i]);
  });

  it('averages vectors of every size', () => {
    for (let i = 0; i < LENGTHS.length; i++) checkMeans(LENGTHS[i]);
  });

  it('measures cosines for every size', () => {
    for (let i = 0; i < LENGTHS.length; i++) checkCosines(LENGTHS[i]);
  });
});
