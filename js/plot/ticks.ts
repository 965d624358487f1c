// Round values for axes. Ratios are drawn at their logarithms, which neither overflow nor lose digits near 1.

/** The least of 1, 2 and 5 times a power of ten that is at least `step`. */
function roundStep(step: number): number {
  const unit = 10 ** Math.floor(Math.log10(step));
  return [1, 2, 5, 10].map((factor) => factor * unit).find((gap) => gap >= step) ?? step;
}

/** At most `most` + 1 evenly spaced round values in a range. */
export function linearTicks([low, high]: number[], most: number): number[] {
  const step = roundStep((high - low) / most);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/** Logarithms of round ratios, outwards from 1: evenly spaced ratios on a short axis, else 2, 5, 10 and so on. */
function roundRatios(sign: number, reach: number, step: number): number[] {
  if (reach < 0.7) {
    const gap = roundStep(step);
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
