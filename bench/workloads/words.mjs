const LATIN = 'abcdefghijklmnopqrstuvwxyz';
export const CYRILLIC = 'абвгдежзиклмнопрстуфхцчшэюя';

/** Distinct words of 2 to 9 letters. */
export function makeWords(random, count, alphabet = LATIN) {
  const words = new Set();
  while (words.size < count)
    words.add(Array.from({ length: 2 + random.below(8) }, () => random.pick(alphabet)).join(''));
  return [...words];
}

/** An item whose probability is close to 1 / rank, which is Zipf's law. */
export const pickZipf = (random, items) => items[Math.floor((items.length + 1) ** random.uniform()) - 1];
