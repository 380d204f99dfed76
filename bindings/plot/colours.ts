export const INK = '#24292f';
export const MUTED = '#656d76';
export const GRID = '#e6e8eb';
export const OTHERS = '#c2c7cd';
export const MISSING = '#000';

export const BLUE = '#3572b8';
export const PALE_BLUE = '#b9d2ee';
export const ORANGE = '#ee8426';
export const RED = '#d63c40';

/** Hues that are far apart, for categories. There are ten, so that digits get one each. */
export const CATEGORIES = [
  BLUE,
  ORANGE,
  '#35a05a',
  RED,
  '#8e5fc7',
  '#8a5a3c',
  '#ec86c3',
  '#3cc3d4',
  '#c9bd24',
  '#16525b',
];

/** From light to dark, for ranges of a quantity. */
export const RAMP = ['#f2cf3a', '#3aa88a', '#33307e'];
