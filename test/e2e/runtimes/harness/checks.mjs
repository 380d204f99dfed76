/**
 * Runs pairs of a name and a check, which fails by throwing and may return a remark. Command-line arguments pick
 * checks by part of their name. It ends with 'N passed, N failed', and sets the exit code to match.
 */
export async function runChecks(checks) {
  const words = process.argv.slice(2).map((word) => word.toLowerCase());
  const chosen = checks.filter(
    ([name]) => !words.length || words.some((word) => name.toLowerCase().includes(word)),
  );
  let failed = 0;
  for (const [name, check] of chosen) {
    try {
      const remark = await check();
      console.log(`ok    ${name}${remark ? `: ${remark}` : ''}`);
    } catch (error) {
      failed++;
      console.log(`FAIL  ${name}: ${error.message}`);
    }
  }
  console.log(`${chosen.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 || chosen.length === 0 ? 1 : 0;
}
