/** A constant that is made on first use, so that importing the library does no work. */
export function lazy<T extends NonNullable<unknown>>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}
