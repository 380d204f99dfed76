export { MinMaxScaler, MinMaxScalerModel } from './min-max-scaler.js';
export { Normalizer } from './normalizer.js';
export { StandardScaler, StandardScalerModel } from './standard-scaler.js';
