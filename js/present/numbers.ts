// How every plot, table and sentence writes a number.

function withMinus(text: string): string {
  return text.replaceAll("-", "−");
}

/** A whole number with thousands separators. */
export function whole(number: number): string {
  return withMinus(Math.round(number).toLocaleString("en"));
}

export function count(number: number, noun: string, nouns = `${noun}s`): string {
  return `${whole(number)} ${number === 1 ? noun : nouns}`;
}

/** Three significant digits, and every digit before the point. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-4 || size >= 1e7) return withMinus(value.toExponential(1).replace("e+", "e"));
  return size >= 100 ? whole(value) : withMinus(value.toPrecision(3));
}

/** Six significant digits, for a figure that a reader will compute with. */
export function formatPrecise(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-9 || size >= 1e15)) return withMinus(value.toExponential(5).replace("e+", "e"));
  return withMinus(value.toLocaleString("en", { maximumSignificantDigits: 6 }));
}

/** A fixed number of decimals, with no sign on a zero. */
export function formatFixed(value: number, decimals: number): string {
  return withMinus(value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ""));
}

/** For correlations, their sums, and other figures on a scale of about 1. */
export function formatCorrelation(value: number): string {
  return formatFixed(value, 3);
}

/**
 * Writes the ratio with this logarithm. `reach` is the largest logarithm, in size, of the figures beside it:
 * when all are near 1, as for one more dollar of income, they get the decimals that tell them apart.
 */
export function formatRatio(logarithm: number, reach: number): string {
  if (reach > 0 && reach < 0.1) return Math.exp(logarithm).toFixed(Math.min(12, 1 - Math.floor(Math.log10(reach))));
  return Math.abs(logarithm) > 700 ? `e^${formatNumber(logarithm)}` : formatNumber(Math.exp(logarithm));
}

export function formatP(value: number): string {
  return value < 0.001 ? "<0.001" : value.toFixed(3);
}

/** "p = 0.020", or "p < 0.001". */
export function pEquals(value: number): string {
  return `p = ${formatP(value)}`.replace("= <", "< ");
}

/** A whole percentage that reads 0% or 100% only when it is exactly that. */
export function formatShare(share: number): string {
  if (share > 0 && share < 0.01) return "<1%";
  if (share > 0.99 && share < 1) return ">99%";
  return `${Math.round(100 * share)}%`;
}

/** Drops the zeros that end a number's decimals, as on an axis. */
export function trimmed(text: string): string {
  return text.replace(/(\.\d*?)0+(?=$|e)/, "$1").replace(/\.(?=$|e)/, "");
}

/** An interval, with "to" since a dash would be read as a minus sign. */
export function formatRange(low: number, high: number, format: (value: number) => string): string {
  return `${format(low)} to ${format(high)}`;
}
