// A set of ids to search among. It follows the index: it always stands for the rows that have those ids now.

import { attachState, stateOf } from '../core/opaque.js';
import { runInline } from '../core/plan.js';
import { allocate } from '../core/storage.js';
import type { Contents } from './contents.js';
import type { Id } from './ids.js';
import type { Store } from './store.js';
import { View } from './view.js';

/** Ids that `index.subset` prepared, to pass as `among` to that index's searches. */
export interface Subset {
  /** How many different ids it was given, whether or not the index has them. */
  readonly size: number;
}

/** The rows that have these ids now. */
export function viewOfIds({ store, metric, partitions }: View, ids: Iterable<Id>): View {
  const found: number[] = [];
  for (const id of ids) {
    const position = store.positionOf(id);
    if (position !== undefined) found.push(position);
  }
  const view = new View(store, metric, partitions, allocate('int32', 0));
  view.extend(
    Int32Array.from(found)
      .sort()
      .filter((position, i, sorted) => position !== sorted[i - 1]),
  );
  return view;
}

export class SubsetRows {
  /** With how many of the store's rows it has looked at. An idle subset must not keep a replaced store alive. */
  private readonly views = new WeakMap<Store, { view: View; seen: number }>();

  constructor(
    readonly contents: Contents,
    private readonly ids: ReadonlySet<Id>,
  ) {}

  /** Up to date in its rows, though perhaps not in its layout. */
  current(): View {
    const { store, partitions, metric } = this.contents.view;
    let { view, seen } = this.views.get(store) ?? {
      view: viewOfIds(this.contents.view, this.ids),
      seen: store.count,
    };
    if (partitions !== view.partitions)
      view = Object.assign(new View(store, metric, partitions, view.positions), { size: view.size });
    const joined: number[] = [];
    for (; seen < store.count; seen++) if (this.ids.has(store.ids[seen])) joined.push(seen);
    view.extend(joined);
    this.views.set(store, { view, seen });
    return view;
  }
}

const ROWS = Symbol('Subset');

export function createSubset(contents: Contents, ids: readonly Id[]): Subset {
  const set = new Set(ids);
  const rows = new SubsetRows(contents, set);
  runInline(rows.current().prepared());
  return Object.freeze(attachState({ size: set.size }, ROWS, rows, () => new Set(set)));
}

/** What a result of `subset` stands for. */
export function subsetRowsOf(value: unknown): SubsetRows | undefined {
  return stateOf(value, ROWS);
}
