import { checkOptions, integerIn, type Kept, type Rules, text } from '../base/validation.js';

export interface ChartOptions {
  /** Replaces the chart's own title. */
  title?: string;
  /** In pixels. */
  width?: number;
  /** In pixels. */
  height?: number;
}

/** Checks the options that every chart takes, together with its own. */
export function chartOptions<R extends Rules>(
  options: unknown,
  own: R,
): ChartOptions & { [K in keyof R]?: Kept<R[K]> } {
  const common = { title: text, width: integerIn(400, 4000), height: integerIn(240, 4000) };
  return checkOptions(options, { ...common, ...own }) as ChartOptions & { [K in keyof R]?: Kept<R[K]> };
}

/** A finished chart. As the value of a cell in a Deno notebook, it shows itself. */
export class Chart {
  /** A standalone SVG document, which may also be put straight into a page. */
  readonly svg: string;

  /** @internal */
  constructor(svg: string) {
    this.svg = svg;
  }

  /** The same as `svg`. */
  toString(): string {
    return this.svg;
  }

  /** @internal */
  [Symbol.for('Jupyter.display')](): Record<string, string> {
    return { 'image/svg+xml': this.svg };
  }
}
