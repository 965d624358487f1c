import type { Coefficient, Network, NetworkEdge, NetworkNode, Regression } from "gems-wasm";
import type { Findings } from "../../state/analysis.ts";
import { type Finding, links, terms } from "../../state/findings.ts";
import {
  type Effect,
  effects,
  formatCorrelation,
  formatEffect,
  formatNumber,
  formatP,
  formatRange,
  formatShare,
  isForced,
  isIntercept,
  listNames,
  predictorsOf,
  rangeNote,
  ratioName,
  steppedName,
  termName,
  whole,
} from "../../wording/format.ts";
import { Meter } from "../common/basics.tsx";
import { type Heading, SortableTable } from "../common/sortable.tsx";

function share(value: number) {
  return (
    <>
      {formatShare(value)}
      <Meter share={value} />
    </>
  );
}

const RANGE = "Resampled range";

export function LinkTable({ answer, focus }: { answer: Findings; focus: string | undefined }) {
  const headings: Heading<Finding<NetworkEdge>>[] = [
    { title: "Variable", value: (link) => link.source },
    { title: "Linked to", value: (link) => link.target },
    { title: "Partial correlation", value: (link) => link.partialCorrelation, show: formatCorrelation },
  ];
  if (answer.stability) {
    const range = (low: number, { high }: Finding<NetworkEdge>) => formatRange(low, high ?? low, formatCorrelation);
    headings.push(
      { title: RANGE, value: (link) => link.low, show: range },
      { title: "Selected in", value: (link) => link.inclusion, show: share },
    );
  }
  const rows = links(answer).filter((link) => focus === undefined || link.source === focus || link.target === focus);
  return (
    <div class="tight">
      <SortableTable label="Links" noun="link" headings={headings} rows={rows} />
      {answer.stability && <p class="small">Resampled ranges are {rangeNote(answer.stability)}</p>}
    </div>
  );
}

export function VariableTable({ network }: { network: Network }) {
  const headings: Heading<NetworkNode>[] = [
    { title: "Variable", value: (node) => node.name },
    { title: "Links", value: (node) => node.degree, show: whole },
    { title: "Strength", value: (node) => node.strength, show: formatCorrelation },
    { title: "Expected influence", value: (node) => node.expectedInfluence, show: formatCorrelation },
    { title: "Variance explained", value: (node) => node.r2, show: share },
  ];
  return <SortableTable label="Variables" noun="variable" headings={headings} rows={network.nodes} />;
}

/** A reference level has no figures of its own. */
type TermRow = { name: string; effect?: Effect; term?: Finding<Coefficient> };

function termRows(answer: Findings, fit: Regression): TermRow[] {
  const checked = new Map(terms(answer).map((term) => [term.term, term]));
  const references = new Map(predictorsOf(fit).map(({ name, levels }) => [name, levels?.[0].level]));
  const begun = new Set<string>();
  return effects(fit, { scale: "round" }).flatMap((effect) => {
    const { variable, term, outcome } = effect.term;
    const row = { name: steppedName(effect), effect, term: checked.get(term) };
    const level = references.get(variable);
    if (level === undefined) return [row];
    const name = termName({ term, variable, level, outcome });
    if (begun.has(name)) return [row];
    begun.add(name);
    return [{ name }, row];
  });
}

export function TermTable({ answer, fit }: { answer: Findings; fit: Regression }) {
  const ratio = ratioName(fit);
  const words = ({ effect }: TermRow) => effect && formatEffect(effect, ratio !== undefined);
  const resampled = ({ effect, term }: TermRow) => {
    const scaled = (limit?: number | null) => (typeof limit === "number" ? limit * (effect?.unit ?? 1) : null);
    return words({ name: "", effect: effect && { ...effect, low: scaled(term?.low), high: scaled(term?.high) } });
  };
  const blank = ({ effect }: TermRow) => (effect ? undefined : "");
  const headings: Heading<TermRow>[] = [
    { title: "Predictor", value: (row) => row.name },
    {
      title: ratio ?? "Estimate",
      value: (row) => row.effect?.estimate,
      show: (_, row) => words(row)?.estimate,
      blank: () => "reference",
    },
    { title: "95% interval", value: (row) => row.effect?.low, show: (_, row) => words(row)?.interval, blank },
    { title: "p-value", value: (row) => row.term?.pValue, show: formatP, blank },
  ];
  if (answer.stability && fit.options.select) {
    const kept = ({ term }: TermRow) => (term && isForced(fit, term.variable) ? "always kept" : "");
    headings.push({ title: "Selected in", value: (row) => row.term?.inclusion, show: share, blank: kept });
  }
  if (answer.stability) {
    headings.push({ title: RANGE, value: (row) => row.term?.low, show: (_, row) => resampled(row)?.interval, blank });
  }
  const rows = termRows(answer, fit);
  const others = fit.forest.nodes.map((node) => node.name).filter((name) => !fit.selected.includes(name));
  const intercepts = fit.coefficients.filter(isIntercept);
  const notes = [
    rows.some((row) => row.effect?.per) && "A number’s effect is for one unit, unless a step is given beside its name.",
    rows.some((row) => row.term?.pValue === null) && "A dash stands where a figure would mislead.",
    answer.stability && `Resampled ranges are ${rangeNote(answer.stability)}`,
    intercepts.length === 1 &&
      `Intercept: ${formatNumber(intercepts[0].estimate)}${ratio ? ", on the log scale" : ""}.`,
    fit.options.keep.length > 0 && `Always kept: ${listNames(fit.options.keep, 24)}.`,
    others.length > 0 && `Not selected: ${listNames(others, 24)}.`,
  ];
  return (
    <div class="tight">
      {rows.length > 0 && <SortableTable label="Coefficients" noun="term" first={30} headings={headings} rows={rows} />}
      <p class="small">{notes.filter(Boolean).join(" ")}</p>
    </div>
  );
}
