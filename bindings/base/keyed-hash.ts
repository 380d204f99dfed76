// MurmurHash3 has inputs that collide under every seed, so a crafted file could fill one chain of a table that
// used it. Here the multipliers come from the seed too, and nothing that is predictable survives a round.
import { lazy } from './lazy.js';
import { avalanche } from './murmur-rounds.js';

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
