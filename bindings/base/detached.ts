/** Engines share the storage of a string from this length on. */
const MIN_SHARED_LENGTH = 13;

/** The same text, which does not keep alive a long string that it may have been cut from. */
export function detached(text: string): string {
  return text.length < MIN_SHARED_LENGTH ? text : ` ${text}`.slice(1);
}
