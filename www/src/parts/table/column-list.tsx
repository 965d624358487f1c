import { useState } from "preact/hooks";
import type { Choice, Column, ColumnType } from "../../state/columns.ts";
import { mention, percent, whole } from "../../wording/format.ts";
import { Meter, usePaging } from "../common/basics.tsx";
import { discreet, Options } from "../common/fields.tsx";

interface Props {
  columns: Column[];
  rows: number;
  onChoose(names: string[], choice: Choice): void;
}

const TYPE_NAMES = { numeric: "Number", categorical: "Category" };
const FIRST_COLUMNS = 8;

function TypeCell({ column: { name, type, types }, onChoose }: { column: Column } & Pick<Props, "onChoose">) {
  if (type === undefined) return <td>Unusable</td>;
  if (types.length === 1) return <td>{TYPE_NAMES[type]}</td>;
  return (
    <td>
      <select
        aria-label={`Type of ${name}`}
        value={type}
        onChange={(event) => onChoose([name], { type: event.currentTarget.value as ColumnType })}
      >
        <Options choices={types.map((option) => [option, TYPE_NAMES[option]])} />
      </select>
    </td>
  );
}

export function ColumnList({ columns, rows, onChoose }: Props) {
  const [search, setSearch] = useState("");
  const matching = columns.filter((column) => column.name.toLowerCase().includes(search.toLowerCase()));
  const [shown, foot] = usePaging(matching, FIRST_COLUMNS, "column");
  const names = matching.map((column) => column.name);
  return (
    <div class="sheet">
      {columns.length > FIRST_COLUMNS + 2 && (
        <div class="sheet-head row spread">
          <input
            type="search"
            aria-label="Find a column"
            placeholder="Find a column"
            {...discreet}
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
          <div class="row">
            {/* Back to the default, so that identifiers stay out. */}
            <button type="button" class="plain" onClick={() => onChoose(names, { used: undefined })}>
              {search ? "Use these" : "Use all"}
            </button>
            <button type="button" class="plain" onClick={() => onChoose(names, { used: false })}>
              {search ? "Leave these out" : "Use none"}
            </button>
          </div>
        </div>
      )}
      <table class="columns" aria-label="Columns">
        <thead>
          <tr>
            <th scope="col">Column</th>
            <th scope="col">Type</th>
            <th scope="col" class="figure">
              Missing
            </th>
            <th scope="col" class="sample">
              Some values
            </th>
          </tr>
        </thead>
        <tbody>
          {shown.map((column) => (
            <tr key={column.name} class={column.used ? undefined : "left-out"}>
              <th scope="row">
                <label>
                  <input
                    type="checkbox"
                    checked={column.used}
                    disabled={column.type === undefined}
                    onChange={(event) => onChoose([column.name], { used: event.currentTarget.checked })}
                  />
                  <span title={column.name}>{mention(column.name, 100)}</span>
                </label>
              </th>
              <TypeCell column={column} onChoose={onChoose} />
              <td class="figure" title={`${whole(column.missing)} of ${whole(rows)}`}>
                {percent(column.missing / rows)}
                <Meter share={column.missing / rows} />
              </td>
              <td class="sample">{column.sample.map((value) => mention(value)).join(", ")}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {matching.length === 0 && <p class="sheet-foot soft">No column has that name.</p>}
      {foot}
    </div>
  );
}
