import type { Coefficient, Link, NetworkEdge, Stability, Term } from "gems-wasm";
import type { Answer } from "./analysis.ts";

/** A selected link or term with its stability, once that is checked. */
export type Finding<Row> = Row & Partial<Omit<Stability, "estimate">>;

function pair({ source, target }: Link): string {
  return JSON.stringify([source, target].sort());
}

function join<Key, Row extends Key>(
  rows: Row[],
  resampled: (Key & Stability)[],
  key: (row: Key) => string,
): Finding<Row>[] {
  const found = new Map(resampled.map((row) => [key(row), row]));
  return rows.map((row) => {
    const match = found.get(key(row));
    return { ...row, ...(match && { inclusion: match.inclusion, low: match.low, high: match.high }) };
  });
}

function resampledLinks({ stability }: Answer): (Link & Stability)[] {
  return stability && "edges" in stability ? stability.edges : [];
}

function resampledTerms({ stability }: Answer): (Term & Stability)[] {
  return stability && "terms" in stability ? stability.terms : [];
}

export function links(answer: Answer): Finding<NetworkEdge>[] {
  const { result } = answer;
  return result.kind === "ggm" ? join<Link, NetworkEdge>(result.edges, resampledLinks(answer), pair) : [];
}

export function terms(answer: Answer): Finding<Coefficient>[] {
  const { result } = answer;
  return result.kind === "glm"
    ? join<Term, Coefficient>(result.coefficients, resampledTerms(answer), (row) => row.term)
    : [];
}

/** A link or a whole predictor, and how often the resamples chose it. */
interface Candidate {
  names: string[];
  inclusion: number;
  selected: boolean;
}

export function candidates(answer: Answer): Candidate[] {
  const { result } = answer;
  if (result.kind === "ggm") {
    const selected = new Set(result.edges.map(pair));
    return resampledLinks(answer).map((link) => ({
      names: [link.source, link.target],
      inclusion: link.inclusion,
      selected: selected.has(pair(link)),
    }));
  }
  // A rare level can be absent from a resample that still chose its predictor.
  const shares = new Map<string, number>();
  for (const { variable, inclusion } of resampledTerms(answer).slice(1)) {
    shares.set(variable, Math.max(inclusion, shares.get(variable) ?? 0));
  }
  return [...shares].map(([name, inclusion]) => ({
    names: [name],
    inclusion,
    selected: result.selected.includes(name),
  }));
}
