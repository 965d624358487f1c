import type { Coefficient, Network, NetworkEdge, NetworkNode, Regression } from "gems-wasm";
import type { Answer } from "../../state/analysis.ts";
import { type Finding, links, terms } from "../../state/findings.ts";
import { correlation, listNames, percent, pValue, quantity, ratio, whole } from "../../wording/format.ts";
import { Meter } from "../common/basics.tsx";
import { type Heading, SortableTable } from "../common/sortable.tsx";

function share(value: number) {
  return (
    <>
      {percent(value)}
      <Meter share={value} />
    </>
  );
}

function stabilityHeadings<Row>(
  { stability }: Answer,
  format: (value: number, row: Row) => string,
): Heading<Finding<Row>>[] {
  if (stability === undefined) return [];
  return [
    { title: "Selected in", value: (row) => row.inclusion, show: share },
    {
      title: "95% resampled range",
      value: (row) => row.low,
      show: (low, row) => `${format(low, row)} to ${format(row.high ?? low, row)}`,
    },
  ];
}

export function LinkTable({ answer, focus }: { answer: Answer; focus: string | undefined }) {
  const headings: Heading<Finding<NetworkEdge>>[] = [
    { title: "Variable", value: (link) => link.source },
    { title: "Linked to", value: (link) => link.target },
    { title: "Partial correlation", value: (link) => link.partialCorrelation, show: correlation },
    ...stabilityHeadings<NetworkEdge>(answer, correlation),
  ];
  const rows = links(answer).filter((link) => focus === undefined || link.source === focus || link.target === focus);
  return <SortableTable label="Links" noun="link" headings={headings} rows={rows} />;
}

export function VariableTable({ network }: { network: Network }) {
  const headings: Heading<NetworkNode>[] = [
    { title: "Variable", value: (node) => node.name },
    { title: "Links", value: (node) => node.degree, show: whole },
    { title: "Strength", value: (node) => node.strength, show: correlation },
    { title: "Expected influence", value: (node) => node.expectedInfluence, show: correlation },
    { title: "Variance explained", value: (node) => node.r2, show: share },
  ];
  return (
    <div class="tight">
      <SortableTable label="Variables" noun="variable" headings={headings} rows={network.nodes} />
      <p class="small">
        Strength adds up the sizes of a variable’s links. Expected influence adds them with their signs.
      </p>
    </div>
  );
}

const ESTIMATE: Record<string, string> = { binomial: "Odds ratio", poisson: "Rate ratio", gaussian: "Estimate" };

export function TermTable({ answer, fit }: { answer: Answer; fit: Regression }) {
  const ratios = fit.family !== "gaussian";
  const format = (value: number, term: Coefficient) =>
    ratios ? ratio(value, [term.confLow, term.confHigh]) : quantity(value);
  const headings: Heading<Finding<Coefficient>>[] = [
    { title: "Predictor", value: ({ term, variable, level }) => (level === null ? term : `${variable}: ${level}`) },
    { title: ESTIMATE[fit.family], value: (term) => term.estimate, show: format },
    {
      title: "95% interval",
      value: (term) => term.confLow,
      show: (low, term) => `${format(low, term)} to ${format(term.confHigh ?? low, term)}`,
    },
    { title: "p-value", value: (term) => term.pValue, show: pValue },
    ...stabilityHeadings(answer, format),
  ];
  const others = fit.forest.nodes.map((node) => node.name).filter((name) => !fit.selected.includes(name));
  const notes = [
    ratios && `The intercept is the baseline ${fit.family === "binomial" ? "odds" : "count"}, not a ratio.`,
    fit.coefficients.some((term) => term.pValue === null) && "A dash stands where a figure would mislead.",
    others.length > 0 && `Not selected: ${listNames(others, 24)}.`,
  ];
  return (
    <div class="tight">
      <SortableTable label="Coefficients" noun="term" headings={headings} rows={terms(answer)} />
      <p class="small">{notes.filter(Boolean).join(" ")}</p>
    </div>
  );
}
