// Each formatter passes `undefined` through, so that a missing peer leaves an empty cell.

type Formatter = (value: number | undefined) => string | undefined;

const digits = (value: number, count: number): string =>
  value.toLocaleString('en-US', { minimumSignificantDigits: count, maximumSignificantDigits: count });

function formatter(format: (value: number) => string): Formatter {
  return (value) => (value === undefined ? undefined : format(value));
}

export const formatMs: Formatter = formatter((ms) => {
  if (ms >= 999.5) return `${digits(ms / 1000, 3)} s`;
  if (ms >= 0.1) return `${digits(ms, 3)} ms`;
  return ms >= 1e-3 ? `${digits(ms * 1e3, 3)} µs` : `${digits(ms * 1e6, 3)} ns`;
});

export const formatBytes: Formatter = formatter((bytes) =>
  bytes >= 1e9 ? `${digits(bytes / 1e9, 3)} GB` : `${Math.round(bytes / 1e6)} MB`,
);

export const formatRatio: Formatter = formatter((ratio) => `${digits(ratio, ratio < 1 ? 2 : 3)}×`);

export const formatCount = (count: number): string => count.toLocaleString('en-US');

export const formatPercent: Formatter = formatter((share) => `${Math.round(share * 100)}%`);

/** A speed ratio beside the least that it should be: `3.10× (4×, missed)`. */
export function formatTarget(ratio: number | undefined, target: number | undefined): string | undefined {
  if (ratio === undefined || target === undefined) return formatRatio(ratio);
  return `${formatRatio(ratio)} (${target}×${ratio < target ? ', missed' : ''})`;
}
