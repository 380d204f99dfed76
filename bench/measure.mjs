/**
 * The fastest time of each contender's whole call, since noise only ever adds. Rounds are interleaved, so
 * that a slow spell hits all alike, and garbage is collected before each call, so that none pays for another's.
 */
export function measure(contenders, rounds) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      globalThis.gc?.();
      const start = performance.now();
      run();
      times[name].push(performance.now() - start);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, Math.min(...values)]));
}

/** Throws unless two arrays hold the same numbers, so that no contender wins by doing less. */
export function assertAgree(ours, theirs, tolerance) {
  if (ours.length !== theirs.length)
    throw new Error(`The results have ${ours.length} and ${theirs.length} values.`);
  for (let i = 0; i < ours.length; i++) {
    if (!(Math.abs(ours[i] - theirs[i]) <= tolerance))
      throw new Error(`Value ${i} is ${ours[i]} against ${theirs[i]}.`);
  }
}
