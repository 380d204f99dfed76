import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadTarget } from './fuzz/target.mjs';

const folder = new URL('../fixtures/fuzz/', import.meta.url);
const kept = readdirSync(folder).flatMap((target) =>
  readdirSync(new URL(target, folder)).map((file) => [target, file]),
);

test.each(kept)(
  '%s input %s, which fuzzing found, is taken or refused as its name says',
  async (name, file) => {
    const bytes = new Uint8Array(readFileSync(new URL(`${name}/${file}`, folder)));
    expect(await (await loadTarget(name)).takes(bytes)).toBe(file.startsWith('taken-'));
  },
);
