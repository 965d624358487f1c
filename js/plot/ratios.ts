// Ratios are drawn at their logarithms, which neither overflow nor lose digits near 1.

import { formatNumber } from "./text.ts";

/**
 * Writes the ratio with this logarithm. `reach` is the largest logarithm, in size, of the figures beside it:
 * when all are near 1, as for one more dollar of income, they get the decimals that tell them apart.
 */
export function formatRatio(logarithm: number, reach: number): string {
  if (reach > 0 && reach < 0.1) return Math.exp(logarithm).toFixed(Math.min(12, 1 - Math.floor(Math.log10(reach))));
  return Math.abs(logarithm) > 700 ? `e^${formatNumber(logarithm)}` : formatNumber(Math.exp(logarithm));
}

/** Logarithms of round ratios, outwards from 1: evenly spaced ratios on a short axis, else 2, 5, 10 and so on. */
function roundRatios(sign: number, reach: number, step: number): number[] {
  if (reach < 0.7) {
    const unit = 10 ** Math.floor(Math.log10(step));
    const gap = [1, 2, 5, 10].map((factor) => factor * unit).find((gap) => gap >= step) ?? step;
    return Array.from({ length: 30 }, (_, i) => Math.log(1 + sign * (i + 1) * gap));
  }
  const factors = step < Math.log(3) ? [2, 5, 10] : [10];
  return Array.from({ length: 300 }, (_, power) =>
    factors.map((factor) => sign * Math.log(factor * 10 ** power)),
  ).flat();
}

/** Ticks for a logarithmic axis that contains 0, about `step` apart or more. */
export function ratioTicks([low, high]: number[], step: number): number[] {
  const ticks = [0];
  for (const sign of [-1, 1]) {
    let last = 0;
    for (const tick of roundRatios(sign, Math.max(-low, high), step)) {
      if (!(tick >= low && tick <= high && Math.abs(tick - last) >= 0.7 * step)) continue;
      ticks.push(tick);
      last = tick;
    }
  }
  return ticks;
}
