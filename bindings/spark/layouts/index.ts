import { layout, type Layout } from '../layout.js';
import { vector } from '../linear-algebra.js';
import { predictorLayouts } from '../predictors/index.js';

export function layouts(): Layout[] {
  return [
    layout({ class: 'feature.StandardScalerModel', tables: { data: { std: vector, mean: vector } } }),
    ...predictorLayouts(),
  ];
}
