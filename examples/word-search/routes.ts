// What the service answers. Requests that are under way together share a pass over the index by themselves.
import type * as nd from 'ndshare';
import type { Pool } from 'ndshare/workers';
import { HttpError, type Route } from './http.js';

const MAX_K = 100;
const MAX_WORD_LENGTH = 200;
const MAX_WORDS = 5_000_000;

function checkWord(word: unknown): string {
  if (typeof word === 'string' && word.length <= MAX_WORD_LENGTH) return word;
  throw new HttpError(400, `word must be a string of up to ${MAX_WORD_LENGTH} characters`);
}

export function routesOf(index: nd.VectorIndex, pool: Pool): Map<string, Route> {
  const checkVector = (vector: unknown): number[] => {
    if (Array.isArray(vector) && vector.length === index.dimensions && vector.every(Number.isFinite))
      return vector;
    throw new HttpError(400, `vector must be a list of ${index.dimensions} numbers`);
  };

  const nearest = async (
    vector: nd.ArrayInput,
    { k = 10, recall = 1, among }: Record<string, unknown>,
    signal: AbortSignal,
  ): Promise<unknown> => {
    if (!(Number(k) <= MAX_K)) throw new HttpError(400, `k must be a whole number up to ${MAX_K}`);
    const options = { k: Number(k), recall: Number(recall), among: among as nd.Ids | undefined, signal };
    const { ids, distances } = await pool.search(index, vector, options);
    return ids[0].map((word, rank) => ({ word, distance: distances.get(0, rank) }));
  };

  const similar: Route = (given, signal) => {
    const vector = index.get(checkWord(given.word));
    if (!vector) throw new HttpError(404, `there is no word '${given.word}'`);
    return nearest(vector, given, signal);
  };

  const put: Route = ({ word, vector }) => {
    if (index.size >= MAX_WORDS) throw new HttpError(507, `the index has ${MAX_WORDS} words; delete some`);
    index.add(checkVector(vector), { ids: checkWord(word) });
    return { size: index.size };
  };

  return new Map<string, Route>([
    ['GET /similar', similar],
    ['POST /search', (given, signal) => nearest(checkVector(given.vector), given, signal)],
    ['PUT /words', put],
    ['DELETE /words', ({ word }) => ({ removed: index.remove(checkWord(word)) })],
  ]);
}
