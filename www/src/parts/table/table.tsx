import type { ReadOptions, Warning } from "gems-wasm";
import { missingnessPlot } from "gems-wasm/plot";
import type { ComponentChildren } from "preact";
import { useCallback } from "preact/hooks";
import type { Choice, Column } from "../../state/columns.ts";
import { withoutBlanks } from "../../state/plan.ts";
import { parseCodes, type Reading } from "../../state/source.ts";
import { count, listNames, mention, percent, whole } from "../../wording/format.ts";
import { Fold, Headline, Warnings } from "../common/basics.tsx";
import { TextField } from "../common/fields.tsx";
import { Plot } from "../common/plot.tsx";
import { ColumnList } from "./column-list.tsx";

interface Props {
  reading: Reading;
  columns: Column[];
  fault: ComponentChildren;
  readingOptions: ComponentChildren;
  onChoose(names: string[], choice: Choice): void;
  onReread(options: ReadOptions): void;
  onClose(): void;
}

/** What the page itself sets aside or changes, in the manner of the package's warnings. */
function columnWarnings(columns: Column[]): Warning[] {
  return columns.flatMap(({ name, description, used, converted, missing }) => {
    const note = (code: string, text: string) => [
      { code, columns: [name], message: `Column "${mention(name)}" ${text}` },
    ];
    if (description.reason && !used) return note("unusable_column", `is left out. ${description.reason}`);
    const lost = missing - description.missing;
    if (!converted || lost === 0) return [];
    return note("stray_text", `is taken as numbers, which makes ${count(lost, "other value")} missing.`);
  });
}

export function TableView({ reading, columns, fault, readingOptions, onChoose, onReread, onClose }: Props) {
  const { source, rows, options } = reading;
  const holes = columns.reduce((sum, column) => sum + column.missing, 0);
  const leftOut = columns.filter((column) => !column.used).map((column) => column.name);
  const codes = Array.isArray(options.missing) ? options.missing : [];
  const setCodes = (missing: (string | number)[]) =>
    onReread(withoutBlanks<ReadOptions>({ ...options, missing: missing.length > 0 ? missing : undefined }));
  const remedy = ({ code, message }: Warning) => {
    const suspects = code === "suspect_code" && /\[([^[\]]+)\] \}\.$/.exec(message)?.[1];
    return (
      suspects && (
        <button type="button" class="plain" onClick={() => setCodes([...codes, ...parseCodes(suspects)])}>
          Treat {suspects} as missing in every column
        </button>
      )
    );
  };
  const converted = new Set(columns.filter((column) => column.converted).map((column) => column.name));
  const stillHolds = (warning: Warning) => warning.code !== "mixed_column" || !converted.has(warning.columns[0]);
  const drawHoles = useCallback((width: number) => missingnessPlot(rows, { width }), [rows]);
  return (
    <>
      <div class="tight">
        <div class="row spread">
          <Headline>{source.example?.title ?? mention(source.file.name, 100)}</Headline>
          <button type="button" class="plain" onClick={onClose}>
            Use another table
          </button>
        </div>
        <p>
          {count(rows.length, "row")} and {count(columns.length, "column")}, with{" "}
          {holes === 0
            ? "no missing values"
            : `${count(holes, "missing value")} (${percent(holes / rows.length / columns.length)})`}
          . {source.example?.about}
        </p>
        {source.example && (
          <p class="small">
            Data: {source.example.by} {source.example.from}
          </p>
        )}
      </div>
      {fault}
      <Warnings warnings={[...reading.warnings.filter(stillHolds), ...columnWarnings(columns)]} remedy={remedy} />
      <div class="tight">
        <ColumnList columns={columns} rows={rows.length} onChoose={onChoose} />
        <p class="small" role="status">
          {leftOut.length === 0
            ? "Every column is in use. Untick any that you want to leave out."
            : `${whole(columns.length - leftOut.length)} in use. Left out: ${listNames(leftOut)}.`}
        </p>
      </div>
      <TextField
        label="Codes that mean missing"
        hint="Blanks and NA already do. Separate codes with commas, then press Enter."
        placeholder="Such as -99, refused"
        value={codes.join(", ")}
        onChange={(text) => setCodes(parseCodes(text))}
      />
      <div>
        <Fold title="See where the holes are">
          <div class="sheet">
            <Plot draw={drawHoles} />
          </div>
        </Fold>
        {readingOptions}
      </div>
    </>
  );
}
