import type { Coefficient, Link, NetworkEdge, Stability, Term } from "gems-wasm";
import { isForced, isIntercept, pairKey } from "../wording/format.ts";
import type { Findings } from "./analysis.ts";

/** A selected link or term with its stability, once that is checked. */
export type Finding<Row> = Row & Partial<Omit<Stability, "estimate">>;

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

function resampledLinks({ stability }: Findings): (Link & Stability)[] {
  return stability && "edges" in stability ? stability.edges : [];
}

function resampledTerms({ stability }: Findings): (Term & Stability)[] {
  return stability && "terms" in stability ? stability.terms : [];
}

export function links(answer: Findings): Finding<NetworkEdge>[] {
  const { result } = answer;
  return result.kind === "ggm" ? join<Link, NetworkEdge>(result.edges, resampledLinks(answer), pairKey) : [];
}

/** A term that the search could not leave out gets no share, which would read as support. */
export function terms(answer: Findings): Finding<Coefficient>[] {
  const { result } = answer;
  if (result.kind !== "glm") return [];
  return join<Term, Coefficient>(result.coefficients, resampledTerms(answer), (row) => row.term).map((term) =>
    "inclusion" in term && (isIntercept(term) || isForced(result, term.variable))
      ? { ...term, inclusion: undefined }
      : term,
  );
}

/** A link or a whole predictor, and how often the resamples chose it. */
interface Candidate {
  names: string[];
  inclusion: number;
  selected: boolean;
}

export function candidates(answer: Findings): Candidate[] {
  const { result } = answer;
  if (result.kind === "ggm") {
    const selected = new Set(result.edges.map(pairKey));
    return resampledLinks(answer).map((link) => ({
      names: [link.source, link.target],
      inclusion: link.inclusion,
      selected: selected.has(pairKey(link)),
    }));
  }
  // A rare level can be absent from a resample that still chose its predictor.
  const shares = new Map<string, number>();
  for (const { variable, inclusion } of resampledTerms(answer).filter((term) => !isIntercept(term))) {
    if (!isForced(result, variable)) shares.set(variable, Math.max(inclusion, shares.get(variable) ?? 0));
  }
  return [...shares].map(([name, inclusion]) => ({
    names: [name],
    inclusion,
    selected: result.selected.includes(name),
  }));
}
