// `assignByTree`. Each node passes on only the centroids that may be nearest somewhere in its box
// (Kanungo and others, 2002). docs/exactness.md derives the margin.
import { checkpoint } from '../../core/plan.js';
import type { Moves } from '../assign-contract.js';
import { ROOT_TIE_FLOOR } from '../constants/distance.js';
import {
  NODE_AXIS,
  NODE_END,
  NODE_LINK,
  NODE_WORDS,
  RIVAL_MARGIN,
  TREE_ASSIGN_COLUMNS,
} from '../constants/tree.js';
import type { Tree } from '../tree-contract.js';
import { listMoves } from './assign.js';

/** Centroids are padded with zeros to three columns, whose terms change no sum. A fourth value is their number. */
const COLUMNS: 3 = TREE_ASSIGN_COLUMNS;
const RIVAL = COLUMNS + 1;
/** Pairs to measure between two looks for a cancellation. */
const CHECKPOINT_PAIRS = 2 ** 21;

/** The lists of rivals on the way down to a node, one after another. The first has all centroids. */
let rivals = new Float64Array(0);
let before = new Int32Array(0);
const box = new Float64Array(2 * COLUMNS);

function squareTo(list: Float64Array, at: number, x: number, y: number, z: number): number {
  const dx = x - list[at];
  const dy = y - list[at + 1];
  const dz = z - list[at + 2];
  return dx * dx + dy * dy + dz * dz;
}

/** Copies the rivals from `start` to `end` that may win somewhere in `box` to `end` and on. Returns where they stop. */
function filter(list: Float64Array, start: number, end: number): number {
  const lowX = box[0];
  const lowY = box[1];
  const lowZ = box[2];
  const highX = box[3];
  const highY = box[4];
  const highZ = box[5];
  let leader = start;
  for (let at = start, least = Infinity; at < end; at += RIVAL) {
    const square = squareTo(list, at, (lowX + highX) / 2, (lowY + highY) / 2, (lowZ + highZ) / 2);
    if (square < least) {
      least = square;
      leader = at;
    }
  }
  const ownX = list[leader];
  const ownY = list[leader + 1];
  const ownZ = list[leader + 2];
  const farthest = squareTo(
    list,
    leader,
    box[COLUMNS * +(ownX - lowX < highX - ownX)],
    box[COLUMNS * +(ownY - lowY < highY - ownY) + 1],
    box[COLUMNS * +(ownZ - lowZ < highZ - ownZ) + 2],
  );
  const margin = RIVAL_MARGIN * farthest + ROOT_TIE_FLOOR;
  let stop = end;
  for (let at = start; at < end; at += RIVAL) {
    const x = list[at];
    const y = list[at + 1];
    const z = list[at + 2];
    // A later copy of the leader loses every tie.
    if (at > leader && x === ownX && y === ownY && z === ownZ) continue;
    // A rival that loses to the leader at the corner that favours it most loses everywhere.
    const cornerX = box[COLUMNS * +(x > ownX)];
    const cornerY = box[COLUMNS * +(y > ownY) + 1];
    const cornerZ = box[COLUMNS * +(z > ownZ) + 2];
    const theirs = squareTo(list, at, cornerX, cornerY, cornerZ);
    const ours = squareTo(list, leader, cornerX, cornerY, cornerZ);
    list[stop] = x;
    list[stop + 1] = y;
    list[stop + 2] = z;
    list[stop + 3] = list[at + 3];
    stop += RIVAL * +(theirs * (1 - RIVAL_MARGIN) <= ours + margin);
  }
  return stop;
}

class Labeller {
  private measured = 0;

  /** `known` has the labels in the tree's order, and then for each node the one that all its points share, or -1. */
  constructor(
    private readonly tree: Tree,
    private readonly known: Int32Array,
    private readonly labels: Int32Array,
  ) {}

  visit(node: number, from: number, to: number): void {
    const { tree, known } = this;
    const { cols, words, boxes } = tree.nodes;
    let start = from;
    let end = to;
    if (end - start > RIVAL) {
      for (let c = 0; c < cols; c++) {
        box[c] = boxes[2 * cols * node + c];
        box[COLUMNS + c] = boxes[2 * cols * node + cols + c];
      }
      start = to;
      end = filter(rivals, from, to);
    }
    const shared = end - start === RIVAL ? rivals[start + COLUMNS] : -1;
    if (shared >= 0 && known[tree.ids.length + node] === shared) return;
    known[tree.ids.length + node] = shared;
    const link = words[NODE_WORDS * node + NODE_LINK];
    if (words[NODE_WORDS * node + NODE_AXIS] < 0) {
      this.label(link, words[NODE_WORDS * node + NODE_END], start, end);
      return;
    }
    this.visit(link, start, end);
    this.visit(link + 1, start, end);
  }

  private label(first: number, last: number, start: number, end: number): void {
    const { known, labels } = this;
    const { points, ids, nodes } = this.tree;
    const list = rivals;
    const count = last - first;
    for (let row = first, p = first * nodes.cols; row < last; row++, p++) {
      const x = points[p];
      const y = nodes.cols > 1 ? points[p + count] : 0;
      const z = nodes.cols > 2 ? points[p + 2 * count] : 0;
      // The last label mostly holds, so starting from it makes the branch below easy to predict.
      let label = known[row] < 0 ? list[start + COLUMNS] | 0 : known[row];
      let least = squareTo(list, RIVAL * label, x, y, z);
      for (let at = start; at < end; at += RIVAL) {
        const square = squareTo(list, at, x, y, z);
        const rival = list[at + COLUMNS] | 0;
        if (+(square <= least) & +(rival !== label) && (square < least || rival < label)) {
          least = square;
          label = rival;
        }
      }
      if (known[row] !== label) known[row] = labels[ids[row]] = label;
    }
    this.measured += (count * (end - start)) / RIVAL;
    if (this.measured < CHECKPOINT_PAIRS) return;
    this.measured = 0;
    checkpoint();
  }
}

export function assignByTree(
  tree: Tree,
  centroids: Float64Array,
  known: Int32Array,
  labels: Int32Array,
  firstRow: number,
  moves: Moves,
): number {
  const { cols } = tree.nodes;
  const k = centroids.length / cols;
  const own = labels.subarray(0, tree.ids.length);
  if (rivals.length < RIVAL * k * (tree.depth + 2)) rivals = new Float64Array(RIVAL * k * (tree.depth + 2));
  if (before.length < own.length) before = new Int32Array(own.length);
  before.set(own);
  box.fill(0);
  for (let i = 0; i < k; i++) {
    for (let c = 0; c < COLUMNS; c++) rivals[RIVAL * i + c] = c < cols ? centroids[i * cols + c] : 0;
    rivals[RIVAL * i + COLUMNS] = i;
  }
  new Labeller(tree, known, own).visit(0, 0, RIVAL * k);
  return listMoves(own, before, firstRow, moves);
}
