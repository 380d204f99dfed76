const MAX_QUOTE_LENGTH = 60;
const MAX_LIST_LENGTH = 12;

/** A user's value as it appears in a message: recognisable, and short however large it is. */
export function quote(value: unknown, depth = 0): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > MAX_QUOTE_LENGTH ? `${value.slice(0, MAX_QUOTE_LENGTH)}…` : value);
  }
  if (typeof value === 'function') return 'a function';
  if (Object.is(value, -0)) return '-0';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid Date' : value.toISOString();
  if (Array.isArray(value)) return depth > 1 ? '[…]' : `[${quoteAll(value, depth + 1)}]`;
  const kind: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return typeof kind === 'string' && kind !== 'Object' ? `an instance of ${kind}` : 'an object';
}

export function quoteAll(values: readonly unknown[], depth = 0): string {
  const shown = values.slice(0, MAX_LIST_LENGTH).map((value) => quote(value, depth));
  if (values.length > MAX_LIST_LENGTH) shown.push(`and ${values.length - MAX_LIST_LENGTH} more`);
  return shown.join(', ');
}

function editDistance(from: string, to: string): number {
  let previous = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 0; i < from.length; i++) {
    const current = [i + 1];
    for (let j = 0; j < to.length; j++) {
      current.push(Math.min(previous[j] + Number(from[i] !== to[j]), previous[j + 1] + 1, current[j] + 1));
    }
    previous = current;
  }
  return previous[to.length];
}

/** A sentence for an unknown name: the one that was probably meant, or else the choices. */
export function suggest(name: string, choices: readonly string[]): string {
  if (choices.length === 0) return 'There are none.';
  const comparable = (text: string): string => text.slice(0, MAX_QUOTE_LENGTH).toLowerCase();
  let nearest: string | undefined;
  let bound = Math.min(3, Math.floor(name.length / 3)) + 1;
  for (const choice of choices) {
    const distance = editDistance(comparable(name), comparable(choice));
    if (distance < bound) [nearest, bound] = [choice, distance];
  }
  return nearest === undefined ? `Choose from ${quoteAll(choices)}.` : `Did you mean ${quote(nearest)}?`;
}
