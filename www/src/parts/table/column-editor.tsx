import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Column, hasLogarithm, logOf } from "../../state/columns.ts";
import {
  codesOf,
  findChange,
  logName,
  parseCodes,
  parseValue,
  type Value,
  withChange,
  withCodes,
  withoutChange,
} from "../../state/recipe.ts";
import type { Study } from "../../state/study.ts";
import { useTally } from "../../state/tally.ts";
import { count, mention } from "../../wording/format.ts";
import { valueName } from "../../wording/preparation.ts";
import { TextField } from "../common/fields.tsx";
import { LevelOrder } from "./level-order.tsx";

interface Props {
  column: Column;
  study: Study;
}

function Recoding({ column: { name, levels: now }, study: { reading, recipe, prepare } }: Props) {
  const tally = useTally(reading, name);
  // Fields must not move while their values are being merged.
  const [levels] = useState(now);
  if (tally === undefined || tally.values.length === 0) return null;
  const place = (value: Value) =>
    levels?.includes(String(value)) ? levels.indexOf(String(value)) : tally.values.length;
  const listed = tally.values.toSorted(([a], [b]) => place(a) - place(b));
  const pairs = new Map(findChange(recipe, "recode", name)?.pairs);
  const set = (from: Value, text: string) => {
    // A value that the column has already keeps its kind, so that the two become one.
    const same = tally.values.find(([value]) => value !== null && String(value) === text.trim());
    const to = same ? same[0] : parseValue(text);
    if (to === "" || to === from) pairs.delete(from);
    else pairs.set(from, to);
    const change = { kind: "recode" as const, column: name, pairs: [...pairs] };
    prepare(pairs.size > 0 ? withChange(recipe, change) : withoutChange(recipe, "recode", name));
  };
  return (
    <fieldset class="tight">
      <legend>Merge or recode values</legend>
      <p class="small">
        Type what a value should become. Values that become the same are merged.
        {!tally.complete && " Of its many values, only holes and the commonest words are listed."}
      </p>
      <div class="fields narrow">
        {listed.map(([value, rows]) => (
          <TextField
            key={JSON.stringify(value)}
            label={`${valueName(value)} (${count(rows, "row")})`}
            placeholder="Unchanged"
            value={String(pairs.get(value) ?? "")}
            onChange={(text) => set(value, text)}
          />
        ))}
      </div>
    </fieldset>
  );
}

function Logarithm({ column, study }: Props) {
  if (column.type === "numeric" && column.least < 0) {
    return <p class="small">It has values below 0, so it has no logarithm.</p>;
  }
  if (!hasLogarithm(column, study.columns)) return null;
  return (
    <div class="row">
      <button type="button" onClick={() => study.takeLog(column)}>
        Use its logarithm
      </button>
      <span class="small beside">
        Puts {mention(logName(logOf(column)))} in its place. That suits a measure with a few very large values.
      </span>
    </div>
  );
}

export function ColumnEditor({ column, study }: Props) {
  const { recipe, prepare, editing } = study;
  const ref = useRef<HTMLFieldSetElement>(null);
  // A warning far down the page may have opened it.
  useLayoutEffect(() => ref.current?.focus(), [editing]);
  return (
    <fieldset class="stack" ref={ref} tabIndex={-1} aria-label={`Changes to ${column.name}`}>
      <TextField
        label="Missing codes of this column"
        hint="Other columns keep these values. Separate codes with commas, then press Enter."
        placeholder="Such as 7, 9"
        value={codesOf(recipe, column.name).join(", ")}
        onChange={(text) => prepare(withCodes(recipe, column.name, parseCodes(text)))}
      />
      {column.type === "ordered" && column.levels && (
        <LevelOrder column={column} levels={column.levels} study={study} />
      )}
      <Recoding column={column} study={study} />
      <Logarithm column={column} study={study} />
    </fieldset>
  );
}
