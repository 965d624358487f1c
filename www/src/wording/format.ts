export function whole(number: number): string {
  return number.toLocaleString("en");
}

export function count(number: number, noun: string): string {
  return `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/** A percentage that reads 0% or 100% only when it is exactly that. */
export function percent(share: number): string {
  if (share > 0 && share < 0.01) return "<1%";
  return share > 0.99 && share < 1 ? ">99%" : `${Math.round(100 * share)}%`;
}

const fixed = new Intl.NumberFormat("en", {
  minimumFractionDigits: 3,
  maximumFractionDigits: 3,
  signDisplay: "negative",
});
const significant = new Intl.NumberFormat("en", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });

export function correlation(value: number): string {
  return fixed.format(value).replace("-", "−");
}

/** Three significant digits, in any unit. */
export function quantity(value: number): string {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size === Infinity) return value < 0 ? "−∞" : "∞";
  const text = size < 1e-4 || size >= 1e7 ? value.toExponential(2).replace("e+", "e") : significant.format(value);
  return text.replaceAll("-", "−");
}

/** The ratio with this logarithm. If it and those `beside` it are all near 1, it gets the decimals that tell them apart. */
export function ratio(logarithm: number, beside: (number | null)[]): string {
  const reach = Math.max(...[logarithm, ...beside].map((value) => Math.abs(value ?? 0)));
  const decimals = 1 - Math.floor(Math.log10(reach));
  return decimals > 2 && decimals <= 12 ? Math.exp(logarithm).toFixed(decimals) : quantity(Math.exp(logarithm));
}

export function pValue(value: number): string {
  return value < 0.001 ? "<0.001" : value.toFixed(3);
}

/** Cuts the middle from a long name, and keeps its writing direction from reordering the text around it. */
export function mention(name: string, most = 60): string {
  const letters = Array.from(name);
  const text = letters.length > most ? [...letters.slice(0, most - 15), "…", ...letters.slice(-14)].join("") : name;
  return /^[ -\u04ff…]*$/.test(text) ? text : `\u2068${text}\u2069`;
}

export function listNames(names: readonly string[], most = 6): string {
  const shown = names.slice(0, most).map((name) => mention(name, 32));
  return shown.join(", ") + (names.length > most ? ` and ${whole(names.length - most)} more` : "");
}
