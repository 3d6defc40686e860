export { connect } from './fleet.js';
export type {
  ConnectOptions,
  Fleet,
  FleetKmeansOptions,
  FleetKmeansResult,
  FleetKnnOptions,
  FleetKnnResult,
  TlsOptions,
} from './types.js';
