import { withoutBlanks } from "../../state/plan.ts";
import { parseCodes, parseValue, type Recipe, withLiteral } from "../../state/recipe.ts";
import { SelectField, TextField } from "../common/fields.tsx";

interface Props {
  recipe: Recipe;
  onChange(recipe: Recipe): void;
}

type Options = Recipe["options"];

export function SharedCodes({ recipe, onChange }: Props) {
  return (
    <TextField
      label="Codes that mean missing"
      hint="In every column. Blanks and NA already do. Separate codes with commas, then press Enter."
      placeholder="Such as -99, refused"
      value={recipe.codes.everywhere.join(", ")}
      onChange={(text) => onChange({ ...recipe, codes: { ...recipe.codes, everywhere: parseCodes(text) } })}
    />
  );
}

const DETECT = ["", "Detect"] as const;

export function ReadingOptions({ recipe, onChange }: Props) {
  const { options } = recipe;
  const set = (name: keyof Options, value: unknown) =>
    onChange({ ...recipe, options: withoutBlanks<Options>({ ...options, [name]: value }) });
  const text = (name: keyof Options) => ({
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
          label="Lines above the header"
          placeholder="Detect"
          {...text("skip")}
          onChange={(value) => set("skip", parseValue(value))}
        />
        <SelectField
          label="Variables"
          choices={[
            ["", "One in each column"],
            ["true", "One in each row"],
          ]}
          {...text("transpose")}
          onChange={(value) => set("transpose", value && true)}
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
        <TextField
          label="Keep as written"
          placeholder="Such as NA"
          hint="Labels that were taken for a missing value or a summary row."
          value={recipe.codes.literal.join(", ")}
          onChange={(value) => onChange(withLiteral(recipe, parseCodes(value).map(String)))}
        />
      </div>
    </details>
  );
}
