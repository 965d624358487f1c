import type { Network, Regression } from "gems-wasm";
import { useMemo, useState } from "preact/hooks";
import type { Findings } from "../../state/analysis.ts";
import { centralityFigure, mainFigure } from "../../state/figures.ts";
import { colouring, descriptionsOf, hasCommunities, isFaded, type Look, scaleNames } from "../../state/look.ts";
import { centralityVerdict } from "../../wording/checks.ts";
import { mention } from "../../wording/format.ts";
import { Fold, usePaging } from "../common/basics.tsx";
import { Check, InlineSelect, TextField } from "../common/fields.tsx";
import { FigureView } from "../common/plot.tsx";
import { LinkTable, TermTable, VariableTable } from "./result-tables.tsx";

interface Props {
  findings: Findings;
  look: Look;
  onLook(look: Look): void;
  stem: string;
}

function Described({ findings, look, onLook }: Props) {
  if (descriptionsOf(findings).length === 0) return null;
  return (
    <Check label="Full labels" checked={look.described} onChange={(described) => onLook({ ...look, described })} />
  );
}

function Scales({ network, look, onLook }: Props & { network: Network }) {
  const [shown, foot] = usePaging([...scaleNames(network, look)], 60, "variable");
  return (
    <div class="tight">
      <p class="small">
        Variables that you give the same scale get the same colour. The first guess comes from their names.
      </p>
      <div class="fields narrow">
        {shown.map(([name, scale]) => (
          <TextField
            key={name}
            label={`Scale of ${mention(name, 32)}`}
            placeholder="None"
            value={scale}
            onChange={(text) =>
              onLook({ ...look, colour: "scale", scales: new Map(look.scales).set(name, text.trim()) })
            }
          />
        ))}
      </div>
      {foot}
    </div>
  );
}

function NetworkView(props: Props & { network: Network }) {
  const { findings, network, look, onLook, stem } = props;
  const [focus, setFocus] = useState<string>();
  const figure = useMemo(() => mainFigure(findings, look, focus), [network, findings.stability, look, focus]);
  const centrality = useMemo(() => centralityFigure(findings, look), [network, findings.stability, look.described]);
  if (figure === undefined || centrality === undefined) return null;
  const linked = network.nodes.filter((node) => node.degree > 0);
  const pick = (node: number | undefined) => {
    const name = node === undefined ? undefined : network.nodes[node].name;
    setFocus(name === focus ? undefined : name);
  };
  const colour = colouring(network, look);
  const unnamed = colour === "scale" && [...scaleNames(network, look).values()].every((scale) => scale === "");
  return (
    <>
      <FigureView figure={figure} stem={stem} onPick={pick}>
        <InlineSelect
          label="Show the links of"
          choices={[["", "all variables"], ...linked.map(({ name }) => [name, mention(name)] as const)]}
          value={focus ?? ""}
          onChange={(name) => setFocus(name || undefined)}
        />
        <InlineSelect
          label="Colour by"
          choices={[
            ["none", "nothing"],
            ["scale", "scale"],
            ...(hasCommunities(network) ? [["community", "community found"] as const] : []),
          ]}
          value={colour}
          onChange={(value) => onLook({ ...look, colour: value as Look["colour"] })}
        />
        <Described {...props} />
        {findings.stability && (
          <Check
            label="Fade unstable links"
            checked={isFaded(network, look)}
            onChange={(faded) => onLook({ ...look, faded })}
          />
        )}
        {unnamed && (
          <span class="small">The names show no scales. Give them under “Say which scale each belongs to”.</span>
        )}
      </FigureView>
      <Fold title="Say which scale each belongs to">
        <Scales {...props} />
      </Fold>
      <LinkTable answer={findings} focus={focus} />
      <div class="tight">
        <h4>Which variables are central?</h4>
        <p>{centralityVerdict(network)}</p>
        <FigureView figure={centrality} stem={stem} />
        <Fold title="Figures for each variable">
          <VariableTable network={network} />
        </Fold>
      </div>
    </>
  );
}

function RegressionView(props: Props & { fit: Regression }) {
  const { findings, fit, look, onLook, stem } = props;
  const figure = useMemo(() => mainFigure(findings, look), [fit, findings.stability, look]);
  return (
    <>
      <TermTable answer={findings} fit={fit} />
      {figure && (
        <FigureView figure={figure} stem={stem}>
          <Check
            label="Effects per standard deviation"
            checked={look.standardize}
            onChange={(standardize) => onLook({ ...look, standardize })}
          />
          <Described {...props} />
        </FigureView>
      )}
    </>
  );
}

/** A result's plots and tables. */
export function ResultView(props: Props) {
  const { result } = props.findings;
  return result.kind === "ggm" ? (
    <NetworkView {...props} network={result} />
  ) : (
    <RegressionView {...props} fit={result} />
  );
}
