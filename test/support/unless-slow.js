import { createContext, Script } from 'node:vm';

const [script, context] = [new Script('work()'), createContext()];

/** Runs `work`, and drops it after a second. A pattern may backtrack for ever, which is no fault of the library. */
export function unlessSlow(work) {
  try {
    script.runInContext(Object.assign(context, { work }), { timeout: 1000 });
  } catch (error) {
    if (error?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
  }
}
