/** The cosine distance from a dot product and two sums of squares. A zero row is at distance 1. */
export function cosineDistance(dot: number, squaresA: number, squaresB: number): number {
  const norms = Math.sqrt(squaresA) * Math.sqrt(squaresB);
  return norms === 0 ? 1 : Math.min(Math.max(1 - dot / norms, 0), 2);
}
