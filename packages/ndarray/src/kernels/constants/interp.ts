/** Points that are searched for together, among the knots between their least and their greatest. */
export const INTERP_POINTS = 256;
