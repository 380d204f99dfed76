// All markup is made here, so that no text reaches it unescaped.
import { FONT_SIZE, shorten } from './text.js';

/** An element that is safe to embed. A plain string is always text. */
export interface Markup {
  readonly xml: string;
}

type Attributes = Readonly<Record<string, string | number>>;

const MAX_TOOLTIP_LENGTH = 2000;
/** Control characters, lone surrogates and two non-characters, which XML forbids even as references. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function escape(text: string): string {
  return text
    .replace(FORBIDDEN, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A tenth of a pixel is as fine as can be seen. */
export function pixels(position: number): number {
  return Math.round(position * 10) / 10;
}

export function element(
  name: string,
  attributes: Attributes,
  children: readonly (Markup | string)[] = [],
): Markup {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? pixels(value) : escape(value)}"`,
  );
  const content = children.map((child) => (typeof child === 'string' ? escape(child) : child.xml)).join('');
  return { xml: `<${name}${written.join('')}${content ? `>${content}</${name}>` : '/>'}` };
}

export function tooltip(text: string): Markup {
  return element('title', {}, [text.slice(0, MAX_TOOLTIP_LENGTH)]);
}

interface LabelStyle {
  anchor?: 'start' | 'middle' | 'end';
  /** The width to keep within. What is cut off shows on hovering. */
  room?: number;
  size?: number;
  fill?: string;
  'font-weight'?: 'bold';
  transform?: string;
}

/** A line of text whose middle is at height `y`. */
export function label(text: string, x: number, y: number, style: LabelStyle = {}): Markup {
  const { anchor, room = Infinity, size = FONT_SIZE, ...attributes } = style;
  const shown = shorten(text, room, size);
  const font = { ...(anchor && { 'text-anchor': anchor }), ...(size !== FONT_SIZE && { 'font-size': size }) };
  const line = element('text', { x, y: y + 0.35 * size, ...font, ...attributes }, [shown]);
  return shown === text ? line : element('g', {}, [tooltip(text), line]);
}

export function segment(x1: number, y1: number, x2: number, y2: number, stroke: string, width = 1): Markup {
  return element('line', { x1, y1, x2, y2, stroke, 'stroke-width': width });
}

export interface Area {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export function rectangle({ left, top, right, bottom }: Area, fill: string, hint?: string): Markup {
  const shape = { x: left, y: top, width: right - left, height: bottom - top, fill };
  return element('rect', shape, hint === undefined ? [] : [tooltip(hint)]);
}

/** Dots as the round ends of very short strokes, which takes a third of the bytes that circles do. */
export function dots(
  points: readonly (readonly [number, number])[],
  stroke: string,
  diameter: number,
): Markup {
  const d = points.map(([x, y]) => `M${pixels(x)} ${pixels(y)}h.01`).join('');
  return element('path', {
    d,
    stroke,
    'stroke-width': diameter,
    'stroke-linecap': 'round',
    'stroke-opacity': 0.8,
  });
}
