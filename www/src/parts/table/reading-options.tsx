import type { ReadOptions } from "gems-wasm";
import { withoutBlanks } from "../../state/plan.ts";
import { SelectField, TextField } from "../common/fields.tsx";

interface Props {
  options: ReadOptions;
  onChange(options: ReadOptions): void;
}

const DETECT = ["", "Detect"] as const;

export function ReadingOptions({ options, onChange }: Props) {
  const set = (name: keyof ReadOptions, value: unknown) =>
    onChange(withoutBlanks<ReadOptions>({ ...options, [name]: value }));
  const text = (name: keyof ReadOptions) => ({
    value: String(options[name] ?? ""),
    onChange: (value: string) => set(name, value),
  });
  return (
    <details>
      <summary>Change how the file is read</summary>
      <div class="fields">
        <SelectField
          label="Delimiter"
          choices={[DETECT, [",", "Comma"], [";", "Semicolon"], ["\t", "Tab"], [" ", "Spaces"], ["|", "Vertical bar"]]}
          {...text("delimiter")}
        />
        <SelectField
          label="Decimal mark"
          choices={[DETECT, [".", "Point: 1.5"], [",", "Comma: 1,5"]]}
          {...text("decimal")}
        />
        <SelectField
          label="Header"
          choices={[DETECT, ["true", "First row has the names"], ["false", "No row of names"]]}
          {...text("header")}
          onChange={(value) => set("header", value && value === "true")}
        />
        <TextField
          label="Encoding"
          placeholder="Detect"
          hint="Such as windows-1250 or shift_jis."
          {...text("encoding")}
        />
        <TextField
          label="Sheet"
          placeholder="Detect"
          hint="In a workbook: its name or position."
          {...text("sheet")}
          onChange={(value) => set("sheet", /^\d\d?$/.test(value) ? Number(value) : value)}
        />
      </div>
    </details>
  );
}
