import type { Comparison, EdgeDifference, Network } from "gems-wasm";
import { useMemo, useState } from "preact/hooks";
import { ask } from "../../desk/client.ts";
import { groupFigures } from "../../state/figures.ts";
import { comparisonVerdict, groupName } from "../../wording/checks.ts";
import { count, formatCorrelation, formatP, mention } from "../../wording/format.ts";
import { Fold } from "../common/basics.tsx";
import { InlineSelect } from "../common/fields.tsx";
import { FigureView } from "../common/plot.tsx";
import { type Heading, SortableTable } from "../common/sortable.tsx";
import { CheckForm, type CheckProps } from "./check.tsx";

const QUESTION = "Do two groups have the same network?";

function Differences({ comparison }: { comparison: Comparison }) {
  const headings: Heading<EdgeDifference>[] = [
    { title: "Variable", value: (link) => link.source },
    { title: "Linked to", value: (link) => link.target },
    ...comparison.groups.map((group, k) => ({
      title: `${k + 1}: ${mention(group, 24)}`,
      value: (link: EdgeDifference) => link.weights[k],
      show: formatCorrelation,
    })),
    { title: "Adjusted p-value", value: (link) => link.pValue, show: formatP },
  ];
  return <SortableTable label="Differences" noun="link" headings={headings} rows={comparison.edges} />;
}

export function ComparisonCheck(props: CheckProps & { network: Network }) {
  const { answer, network, look, stem } = props;
  const { comparison, reading } = answer;
  const isNode = (name: string) => Number(network.nodes.some((node) => node.name === name));
  const splitters = reading.profiles
    .flatMap(({ description, levels }) => (levels?.length === 2 ? [description.name] : []))
    .sort((a, b) => isNode(a) - isNode(b));
  const [by, setBy] = useState(comparison?.by ?? splitters[0]);
  const figures = useMemo(() => groupFigures(answer, look), [comparison, look]);
  if (by === undefined) {
    return (
      <div class="tight">
        <h4>{QUESTION}</h4>
        <p class="soft">
          That takes a column with two values, and this table has none. To make one, merge levels under “Edit” or leave
          out the other groups’ rows, and find the links again.
        </p>
      </div>
    );
  }
  return (
    <CheckForm
      {...props}
      question={QUESTION}
      about="Draw a network for each group on one layout, and test their differences by shuffling the rows between them. The groups must be different people."
      verdict={comparison && comparisonVerdict(comparison)}
      warnings={comparison?.warnings}
      actions={["Compare the groups", "Compare again"]}
      effort={{ label: "Shuffles", sizes: [20, 100, 200, 1000], first: 200, name: (size) => count(size, "shuffle") }}
      run={async (control, resamples) => ({
        comparison: await ask("compareGroups", control, reading.recipe, network, { by, resamples }),
      })}
      settings={
        <InlineSelect
          label="Groups"
          choices={splitters.map((name) => [name, mention(name, 32)])}
          value={by}
          onChange={setBy}
        />
      }
    >
      {comparison && figures.length > 0 && (
        <>
          <div class="pair">
            {figures.map((figure, k) => (
              <FigureView key={figure.name} figure={figure} stem={stem}>
                <b>{mention(groupName(comparison, k))}</b>
                <span class="soft">{count(comparison.networks[k].n, "row")}</span>
              </FigureView>
            ))}
          </div>
          <Fold title="Each link in the two groups">
            <Differences comparison={comparison} />
          </Fold>
        </>
      )}
    </CheckForm>
  );
}
