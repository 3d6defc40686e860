export {
  type ChoiceOptions,
  type DrawnDType,
  type IntegersOptions,
  type NormalOptions,
  type Rng,
  rng,
  type UniformOptions,
} from './rng.js';
