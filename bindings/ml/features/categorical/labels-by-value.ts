// A model that Spark saved does not say whether its label `3` came from an int, or `3.0` from a double.
import { formatFloat } from '../../../base/format-number.js';
import { SafeMap } from '../../../base/safe-map.js';

/** As Spark casts a number to text: no plus sign and no leading zero, so the postcode `007` is not 7. */
const NUMERAL = /^-?(0|[1-9]\d*)(\.\d+)?(E-?\d+)?$/;

/** What a label stands for, if a number or a boolean is spelt so. Spark tells -0 from 0, which a Map does not. */
function valueOf(label: string): number | bigint | boolean | undefined {
  if (/^(true|false)$/i.test(label)) return label.length === 4;
  const value = Number(label);
  if (!NUMERAL.test(label) || Object.is(value, -0)) return undefined;
  if (!Number.isInteger(value)) return value;
  return BigInt(/^-?\d+$/.test(label) ? label : value);
}

/** Gives a function that finds the position of a value's label, however another type would spell it. */
export function labelsByValue(labels: readonly string[]): (label: string) => number | undefined {
  const positions = new SafeMap<unknown, number>();
  labels.forEach((label, position) => {
    const value = valueOf(label);
    if (value !== undefined && !positions.has(value)) positions.set(value, position);
  });
  return (label) => {
    const found = positions.get(valueOf(label));
    const value = Number(label);
    // A float's value has more digits as a double.
    if (found !== undefined || Number.isInteger(value) || Math.fround(value) !== value) return found;
    return positions.get(valueOf(formatFloat(value)));
  };
}
