// A routine knows what is wrong with a matrix, and the driver of a stack knows which matrix it was.

export interface Failure extends Error {
  /** The position of the matrix among the routine's inputs. */
  readonly operand: number;
}

/** `text` goes on from the matrix's name. The mark is a property, since an error loses its class between threads. */
export const failure = (text: string, operand = 0): Failure => Object.assign(new Error(text), { operand });

export const isFailure = (error: unknown): error is Failure => error instanceof Error && 'operand' in error;

export const notConverged = (): Failure =>
  failure('made the iteration fail to converge; please report it, with the matrix');
