/** A fault in how the command was typed, as opposed to one in the work. */
export class UsageError extends Error {}
