export { MaxAbsScaler, MaxAbsScalerModel } from './max-abs-scaler.js';
export { MinMaxScaler, MinMaxScalerModel } from './min-max-scaler.js';
export { Normalizer } from './normalizer.js';
export { RobustScaler, RobustScalerModel } from './robust-scaler.js';
export { StandardScaler, StandardScalerModel } from './standard-scaler.js';
