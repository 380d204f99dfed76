// The upper tails of the chi-squared and F distributions. They are written here because the libraries that
// have them add 17 kB (jstat) to 33 kB (@stdlib), gzipped, to a core that may take 100 kB in all.

/** Stands in for a denominator of 0 in a continued fraction. */
const TINY = 1e-300;

/** What Stirling's formula leaves out of log Γ(a). Its series is exact to rounding from 20 on. */
function stirlingError(a: number): number {
  let shifted = 0;
  for (; a < 20; a++) shifted += (a + 0.5) * Math.log1p(1 / a) - 1;
  const s = 1 / (a * a);
  return shifted + (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / a;
}

/** x^a e^-x / Γ(a), arranged so that no large logarithms cancel when there are millions of rows. */
function gammaWeight(a: number, x: number): number {
  const gap = (x - a) / a;
  const logRatio = Math.abs(gap) < 0.5 ? Math.log1p(gap) : Math.log(x / a);
  return Math.sqrt(a / (2 * Math.PI)) * Math.exp(a * (logRatio - gap) - stirlingError(a));
}

/** b(0) + a(1) / (b(1) + a(2) / (b(2) + …)), by Lentz's method. */
function continuedFraction(a: (n: number) => number, b: (n: number) => number): number {
  let value = b(0);
  for (let n = 1, above = value, below = 0, change = 0; Math.abs(change - 1) > 4 * Number.EPSILON; n++) {
    above = b(n) + a(n) / above || TINY;
    below = 1 / (b(n) + a(n) * below || TINY);
    change = above * below;
    value *= change;
  }
  return value;
}

/** The regularised upper incomplete gamma function, Q(a, x). */
function upperGamma(a: number, x: number): number {
  if (x >= a + 1) {
    const fraction = continuedFraction(
      (n) => n * (a - n),
      (n) => x - a + 2 * n + 1,
    );
    return gammaWeight(a, x) / fraction;
  }
  let series = 0;
  for (let n = 1, term = 1 / a; series + term > series; term *= x / (a + n++)) series += term;
  return 1 - gammaWeight(a, x) * series;
}

/** The regularised incomplete beta function, I_x(a, b). `y` is 1 - x, without the digits that subtracting loses. */
function lowerBeta(a: number, b: number, x: number, y: number): number {
  const sum = a + b;
  if (x > (a + 1) / (sum + 2) && y < (b + 1) / (sum + 2)) return 1 - lowerBeta(b, a, y, x);
  const numerator = (n: number): number => {
    const m = Math.floor(n / 2);
    return (x * (n % 2 === 0 ? m * (b - m) : -(a + m) * (sum + m))) / ((a + n - 1) * (a + n));
  };
  const weight = (gammaWeight(a, x * sum) * gammaWeight(b, y * sum)) / gammaWeight(sum, sum);
  return weight / (a * continuedFraction(numerator, () => 1));
}

/** The chance of a chi-squared statistic above this one, which must be finite and not negative. */
export function chiSquaredTail(statistic: number, degrees: number): number {
  return upperGamma(degrees / 2, statistic / 2);
}

/** The chance of an F statistic above this one, which must be finite and not negative. */
export function fTail(statistic: number, numeratorDegrees: number, denominatorDegrees: number): number {
  const scaled = statistic * numeratorDegrees;
  const total = scaled + denominatorDegrees;
  return lowerBeta(denominatorDegrees / 2, numeratorDegrees / 2, denominatorDegrees / total, scaled / total);
}
