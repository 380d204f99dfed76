export { CategoryImputer, CategoryImputerModel } from './category-imputer.js';
export { Imputer, ImputerModel } from './imputer.js';
export { OutlierHandler, OutlierHandlerModel } from './outlier-handler.js';
