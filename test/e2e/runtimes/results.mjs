// Judges what a runtime sent back.
import assert from 'node:assert/strict';
import { allGroups } from '../../support/cases.js';

const FIXTURE_COUNT = allGroups().flatMap(([, cases]) => cases).length;

export function judgeSuite({ crash, entries, passed, failures }) {
  if (crash) throw new Error(crash);
  if (failures.length > 0) throw new Error(`${failures.length} checks failed\n  ${failures.join('\n  ')}`);
  assert.ok(passed > FIXTURE_COUNT, `Only ${passed} checks ran.`);
  return `${passed} checks of ${entries.sort().join(', ')}`;
}

/** `remedy` is what the message must name in this runtime. */
export function judgeRefusal({ crash, code, message }, remedy) {
  assert.equal(code, 'WASM_UNAVAILABLE', crash ?? message);
  assert.match(message, remedy);
}
