// The steps of MurmurHash3 (x86, 32 bits), and a keyed hash for the library's own tables.
import { lazy } from './lazy.js';

const rotate = (x: number, bits: number): number => (x << bits) | (x >>> (32 - bits));

export function scramble(word: number): number {
  return Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
}

export function absorb(hash: number, word: number): number {
  return (Math.imul(rotate(hash ^ scramble(word), 13), 5) + 0xe6546b64) | 0;
}

/** The final hash of `length` bytes. */
export function avalanche(state: number, length: number): number {
  let hash = state ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

// MurmurHash3 has inputs that collide under every seed, so a crafted file could fill one chain of a table that
// used it. Here the multipliers come from the seed too, and nothing that is predictable survives a round.

/** Mixes 32 bits into a hash. */
export type Round = (hash: number, word: number) => number;

/** Drawn once. No result depends on it. */
export const secretSeed = lazy(() => (Math.random() * 2 ** 32) | 0);

export function roundFor(seed: number): Round {
  const [first, second] = [avalanche(seed, 1) | 1, avalanche(seed, 2) | 1];
  return (hash, word) => {
    const mixed = Math.imul(hash ^ word, first);
    return Math.imul(mixed ^ (mixed >>> 15), second);
  };
}

export function hashText(round: Round, start: number, text: string): number {
  let hash = round(start, text.length);
  let at = 0;
  for (; at + 1 < text.length; at += 2)
    hash = round(hash, text.charCodeAt(at) | (text.charCodeAt(at + 1) << 16));
  return at < text.length ? round(hash, text.charCodeAt(at)) : hash;
}
