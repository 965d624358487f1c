import { useState } from "preact/hooks";
import { type Filter, parseCodes, parseValue, type Test, type Value, withFilter } from "../../state/recipe.ts";
import type { Study } from "../../state/study.ts";
import { useTally } from "../../state/tally.ts";
import { mention } from "../../wording/format.ts";
import { filterName, TESTS, valueName } from "../../wording/preparation.ts";
import { Fault } from "../common/basics.tsx";
import { SelectField, TextField } from "../common/fields.tsx";

interface Draft {
  /** Undefined for a rule on row numbers. */
  column: string | undefined;
  test: Test;
  /** What was typed, or chosen from the column's values. */
  value: Value;
}

/** The rule, or a sentence on what is still needed. */
function toFilter({ column, test, value }: Draft, rows: number): Filter | string {
  if (column === undefined) {
    const numbers = parseCodes(String(value).replace(/\s+/g, ",")).map(Number);
    const valid = numbers.length > 0 && numbers.every((n) => Number.isInteger(n) && n >= 1 && n <= rows);
    return valid ? { kind: "rows", numbers } : `Type row numbers from 1 to ${rows}, separated by commas.`;
  }
  if (test === "missing" || test === "repeats") return { kind: "where", column, test, value: null };
  if (value === "") return "Give the value to compare with.";
  if (test === "is" || test === "isNot") return { kind: "where", column, test, value };
  return Number.isFinite(Number(value))
    ? { kind: "where", column, test, value: Number(value) }
    : "Type a number, with a point for the decimal mark.";
}

export function RowFilterForm({ study: { columns, reading, recipe, prepare } }: { study: Study }) {
  const names = columns.filter((column) => column.parent === undefined).map((column) => column.name);
  const [place, setPlace] = useState("0");
  const [test, setTest] = useState<Test>("is");
  const [typed, setTyped] = useState("");
  const [chosen, setChosen] = useState("0");
  const [error, setError] = useState<string>();
  const column = place === "" ? undefined : names[Number(place)];
  const tally = useTally(reading, column);
  const listed = tally?.complete && (test === "is" || test === "isNot") ? tally.values : undefined;
  const values = listed?.map(([value]) => value).filter((value) => value !== null);
  const submit = (event: Event) => {
    event.preventDefault();
    const value = values ? (values[Number(chosen)] ?? values[0] ?? "") : parseValue(typed);
    const filter = toFilter({ column, test, value }, reading.rows);
    setError(typeof filter === "string" ? filter : undefined);
    if (typeof filter !== "string") prepare(withFilter(recipe, filter));
  };
  const valued = column === undefined || (test !== "missing" && test !== "repeats");
  return (
    <form class="tight" onSubmit={submit}>
      <div class="fields narrow">
        <SelectField
          label="Rows where"
          choices={[...names.map((name, j) => [String(j), mention(name)] as const), ["", "the row’s number is one of"]]}
          value={place}
          onChange={setPlace}
        />
        {column !== undefined && (
          <SelectField
            label="Condition"
            choices={Object.entries(TESTS)}
            value={test}
            onChange={(value) => setTest(value as Test)}
          />
        )}
        {values && (
          <SelectField
            label="Value"
            choices={values.map((value, k) => [String(k), valueName(value)])}
            value={Number(chosen) < values.length ? chosen : "0"}
            onChange={setChosen}
          />
        )}
        {valued && !values && <TextField label="Value" placeholder="" value={typed} onChange={setTyped} />}
      </div>
      <div class="row">
        <button type="submit">Leave these rows out</button>
        <span class="small beside">
          Rules see the values before any recoding. A row with a hole in the column stays, except under “is missing” and
          “is anything but”.
        </span>
      </div>
      <Fault message={error} />
    </form>
  );
}

/** The rules in force, which stay in sight when the form is closed. */
export function RowFilterList({ study: { recipe, prepare } }: { study: Study }) {
  const { filters } = recipe;
  // Row numbers count what earlier rules left, so they would name other rows once one of those is gone.
  const remove = (index: number) =>
    prepare({ ...recipe, filters: filters.filter((filter, i) => i < index || (i > index && filter.kind !== "rows")) });
  if (filters.length === 0) return null;
  return (
    <ul class="rules" aria-label="Rows left out">
      {filters.map((filter, i) => (
        <li key={i}>
          {filter.kind === "counts" ? "Taken" : "Left out"}: {filterName(filter)}.{" "}
          <button type="button" class="plain" onClick={() => remove(i)}>
            {filter.kind === "counts" ? "Undo" : "Bring back"}
            <span class="unseen"> {filterName(filter)}</span>
            {filters.slice(i + 1).some(({ kind }) => kind === "rows") && ", with the numbered rows below"}
          </button>
        </li>
      ))}
    </ul>
  );
}
