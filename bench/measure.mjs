// Runs in any runtime. A contender has `run`, and `answer` to turn its result into numbers. It may have
// `tolerance`, `isPartial` (it gives only the first numbers), `expected` (it ran on other data),
// `timesItself` (`run` gives a promise of milliseconds), `fewestRounds`, and `prepare`, which is not timed.

const MOST_ROUNDS = 15;
/** A contender that has used this long drops out of later rounds: noise matters little to so slow a call. */
const BUDGET_MILLISECONDS = 20_000;

/** Throws unless two answers hold the same numbers, so that no contender wins by doing less. */
function assertAgree(name, ours, theirs, { tolerance = 1e-9, isPartial }) {
  if (theirs.length === 0 || (isPartial ? theirs.length > ours.length : theirs.length !== ours.length))
    throw new Error(`${name} gives ${theirs.length} values, and cinderml ${ours.length}.`);
  for (let i = 0; i < theirs.length; i++) {
    if (!(Math.abs(ours[i] - theirs[i]) <= tolerance * Math.max(1, Math.abs(ours[i]))))
      throw new Error(`Value ${i} is ${theirs[i]} from ${name}, and ${ours[i]} from cinderml.`);
  }
}

async function collectGarbage() {
  if (globalThis.Bun) globalThis.Bun.gc(true);
  else globalThis.gc?.();
  // Arrays are freed on another thread, which must not run beside the next call.
  await new Promise((resolve) => setTimeout(resolve, 30));
}

async function timeOnce({ run, timesItself, prepare }) {
  await prepare?.();
  await collectGarbage();
  const start = performance.now();
  const result = timesItself ? await run() : run();
  return { result, milliseconds: timesItself ? result : performance.now() - start };
}

/**
 * The fastest time of each contender's whole call, since noise only ever adds. Rounds are interleaved, so
 * that a slow spell hits all alike. The first round's answers are checked against the first contender's.
 */
export async function measure(contenders, rounds = MOST_ROUNDS) {
  const times = new Map(Object.keys(contenders).map((name) => [name, []]));
  let expected;
  const turn = async (name, contender, checks) => {
    const { result, milliseconds } = await timeOnce(contender);
    times.get(name).push(milliseconds);
    if (!checks || !contender.answer) return;
    const answer = await contender.answer(result);
    if (expected) assertAgree(name, contender.expected ?? expected, answer, contender);
    else expected = Float64Array.from(answer);
  };
  for (let round = 0; round < rounds; round++) {
    for (const [name, contender] of Object.entries(contenders)) {
      const spent = times.get(name).reduce((total, each) => total + each, 0);
      // A JVM needs a few rounds to warm up, however slow they are.
      if (spent < BUDGET_MILLISECONDS || round < (contender.fewestRounds ?? 1))
        await turn(name, contender, round === 0);
    }
  }
  return Object.fromEntries([...times].map(([name, values]) => [name, Math.min(...values)]));
}

/** Sets each contender up on the data, which is not timed. */
export function setUp(makers, data) {
  return Object.fromEntries(Object.entries(makers).map(([name, make]) => [name, make(data)]));
}
