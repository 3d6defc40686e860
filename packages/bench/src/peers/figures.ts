// Reading and wording a contest's result.
import { type BackendName, type Cell, formatMs, formatRatio } from '../harness/index.js';
import type { PeerFigures, Result } from './contest.js';

export const EXTRAPOLATED = '≈ marks a time that was extrapolated from a part of the work.';

/** Our speed against `peer`. */
export function speed(
  { ours }: Result,
  backend: BackendName,
  peer: PeerFigures | undefined,
): number | undefined {
  return ours[backend] && peer && peer.ms / ours[backend].ms;
}

export const flagged = (text: string | undefined, isOver: boolean): Cell =>
  isOver ? `${text} (missed)` : text;

type Timed = Pick<PeerFigures, 'ms' | 'isExtrapolated'>;

const mark = ({ isExtrapolated }: Timed): string => (isExtrapolated ? '≈' : '');

export const peerTime = (peer: Timed): string => `${mark(peer)}${formatMs(peer.ms)}`;

export function peerAndTime(peer: PeerFigures | undefined): Cell {
  return peer && `${peer.label} (${peer.setting}), ${peerTime(peer)}`;
}

export function speedAgainst(result: Result, backend: BackendName, peer: PeerFigures | undefined): Cell {
  return peer && `${mark(peer)}${formatRatio(speed(result, backend, peer))}`;
}

/** The peer's inertia over ours. */
export function inertiaRatio({ inertia }: Result, peer: PeerFigures | undefined): number | undefined {
  return inertia && peer?.inertia ? peer.inertia / inertia : undefined;
}
