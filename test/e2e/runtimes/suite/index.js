// What runs inside each runtime. It is handed the library's entries, so that it works however they were loaded.
import { coreChecks } from './core.js';
import { ENTRY_CHECKS } from './entries.js';
import { fixtureChecks } from './fixtures.js';

/** `entries` has `core`, and any others by name. Gives `{ entries, passed, failures }`. */
export async function runSuite(entries) {
  const checks = [
    ...fixtureChecks(entries.core),
    ...Object.entries(coreChecks),
    ...Object.keys(entries).flatMap((name) => (name === 'core' ? [] : Object.entries(ENTRY_CHECKS[name]))),
  ];
  const failures = [];
  for (const [name, check] of checks) {
    try {
      await check(entries);
    } catch (error) {
      failures.push(`${name}: ${error}`);
    }
  }
  return { entries: Object.keys(entries), passed: checks.length - failures.length, failures };
}
