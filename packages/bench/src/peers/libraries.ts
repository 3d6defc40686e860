import { type PythonModule, SCIPY, SKLEARN } from '../harness/index.js';
import type { Problem } from './problem.js';

export interface Library {
  /** Its settings are in python/rivals/<name>_peer.py. */
  readonly name: string;
  readonly label: string;
  readonly needs: PythonModule;
  readonly applies: (problem: Problem) => boolean;
  /** Its k-means draws its own start and need not follow Lloyd's algorithm. */
  readonly isApproximate?: boolean;
}

const library = (needs: PythonModule, applies: Library['applies']): Library => ({
  name: needs.module,
  label: needs.label,
  needs,
  applies,
});

const named = (module: string, requirement = module, label = requirement): PythonModule => ({
  module,
  label,
  requirement,
});

const isBatch = ({ task }: Problem): boolean => task !== 'one by one';

const SCIKIT_LEARN: Library = library(SKLEARN, isBatch);
export const FAISS: Library = library(
  named('faiss', 'faiss-cpu', 'faiss'),
  (problem) => problem.task !== 'kmeans' || problem.init !== undefined,
);
const SCIPY_TREE = library(SCIPY, ({ task }) => task === 'knn');

export const INTELEX: Library = library(named('sklearnex', 'scikit-learn-intelex'), isBatch);
/** It is written for few columns, and its own documents say so. */
export const PYKDTREE: Library = library(
  named('pykdtree'),
  ({ task, data }) => task === 'knn' && data.shape[1] <= 16,
);
/** It is written for embeddings, and prunes by their later columns. */
export const SUPERKMEANS: Library = {
  ...library(named('superkmeans'), ({ task, data }) => task === 'kmeans' && data.shape[1] >= 32),
  isApproximate: true,
};

export const SUPERKMEANS_DEFAULTS: Library = {
  ...SUPERKMEANS,
  name: 'superkmeans_defaults',
  label: 'superkmeans defaults',
};

/** The peers whose fastest sets the speed. The likeliest is first, so that the others can be cut short. */
export function mainLibraries({ task, data }: Problem): Library[] {
  if (task === 'kmeans') return [FAISS, SCIKIT_LEARN];
  return data.shape[1] <= 8 ? [SCIPY_TREE, FAISS, SCIKIT_LEARN] : [FAISS, SCIKIT_LEARN, SCIPY_TREE];
}
