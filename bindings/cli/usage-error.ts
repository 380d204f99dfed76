/** A mistake in the command line, as opposed to a failure of the command. */
export class UsageError extends Error {}
