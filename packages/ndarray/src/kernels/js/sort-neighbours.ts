// Sorts neighbours by distance, then by index. Distances are spread over as many buckets as there are
// neighbours, which leaves little for an insertion sort: far fewer mispredicted branches than comparing does.
import { INSERTION_LENGTH } from '../tuning.js';

/** Crowded buckets are spread again this many times, and then compared. */
const MOST_LEVELS = 4;

// Used only within one pass of `spread`.
let movedDistances = new Float64Array(0);
let movedIndices = new Int32Array(0);
let starts = new Int32Array(0);

function byInsertion(distances: Float64Array, indices: Int32Array, from: number, to: number): void {
  for (let next = from + 1; next < to; next++) {
    const distance = distances[next];
    const index = indices[next];
    let at = next;
    for (
      ;
      at > from &&
      (distances[at - 1] > distance || (distances[at - 1] === distance && indices[at - 1] > index));
      at--
    ) {
      distances[at] = distances[at - 1];
      indices[at] = indices[at - 1];
    }
    distances[at] = distance;
    indices[at] = index;
  }
}

function byComparing(distances: Float64Array, indices: Int32Array): void {
  const [keys, rows] = [distances.slice(), indices.slice()];
  const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b] || rows[a] - rows[b]);
  for (const [at, from] of order.entries()) {
    distances[at] = keys[from];
    indices[at] = rows[from];
  }
}

/** Leaves every neighbour within INSERTION_LENGTH of its place. */
function spread(distances: Float64Array, indices: Int32Array, from: number, to: number, level: number): void {
  const count = to - from;
  if (starts.length <= count) {
    movedDistances = new Float64Array(2 * count);
    movedIndices = new Int32Array(2 * count);
    starts = new Int32Array(2 * count);
  }
  const [keys, rows, places] = [movedDistances, movedIndices, starts];
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < count; i++) {
    const distance = distances[from + i];
    keys[i] = distance;
    rows[i] = indices[from + i];
    places[i + 1] = 0;
    if (distance < low) low = distance;
    if (distance > high) high = distance;
  }
  const scale = (count - 1) / (high - low);
  if (low === high) indices.subarray(from, to).sort();
  else if (level === MOST_LEVELS || !(scale > 0 && scale < Infinity))
    byComparing(distances.subarray(from, to), indices.subarray(from, to));
  else {
    for (let i = 0; i < count; i++) places[(((keys[i] - low) * scale) | 0) + 1]++;
    const crowded: number[] = [];
    places[0] = 0;
    for (let bucket = 0; bucket < count; bucket++) {
      const size = places[bucket + 1];
      places[bucket + 1] = places[bucket] + size;
      if (size > INSERTION_LENGTH) crowded.push(from + places[bucket], from + places[bucket + 1]);
    }
    for (let i = 0; i < count; i++) {
      const at = from + places[((keys[i] - low) * scale) | 0]++;
      distances[at] = keys[i];
      indices[at] = rows[i];
    }
    for (let i = 0; i < crowded.length; i += 2)
      spread(distances, indices, crowded[i], crowded[i + 1], level + 1);
  }
}

export function sortNeighbours(distances: Float64Array, indices: Int32Array, from: number, to: number): void {
  let rising = from + 1;
  while (rising < to && distances[rising - 1] < distances[rising]) rising++;
  if (rising >= to) return;
  if (to - from > INSERTION_LENGTH) spread(distances, indices, from, to, 0);
  byInsertion(distances, indices, from, to);
}
