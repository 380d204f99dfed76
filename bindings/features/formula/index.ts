export { RFormula, RFormulaModel } from './r-formula.js';
