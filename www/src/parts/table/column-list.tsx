import { Fragment } from "preact";
import { useState } from "preact/hooks";
import type { Column, ColumnType } from "../../state/columns.ts";
import type { Study } from "../../state/study.ts";
import { formatShare, mention, whole } from "../../wording/format.ts";
import { Meter, usePaging } from "../common/basics.tsx";
import { discreet, Options } from "../common/fields.tsx";
import { ColumnEditor } from "./column-editor.tsx";

const TYPE_NAMES = { numeric: "Number", ordered: "Ordered", categorical: "Category" };
const FIRST_COLUMNS = 8;

function TypeCell({ column, study }: { column: Column; study: Study }) {
  const { name, type, types } = column;
  if (type === undefined) return <td>Unusable</td>;
  if (types.length === 1) return <td>{TYPE_NAMES[type]}</td>;
  return (
    <td>
      <select
        aria-label={`Type of ${name}`}
        value={type}
        onChange={(event) => study.setType(column, event.currentTarget.value as ColumnType)}
      >
        <Options choices={types.map((option) => [option, TYPE_NAMES[option]])} />
      </select>
    </td>
  );
}

function EditButton({ column: { name, parent }, study }: { column: Column; study: Study }) {
  const open = study.editing?.name === name;
  const whose = <span class="unseen"> {name}</span>;
  return parent === undefined ? (
    <button type="button" class="plain" aria-expanded={open} onClick={() => study.edit(open ? undefined : { name })}>
      {open ? "Done" : "Edit"}
      {whose}
    </button>
  ) : (
    <button type="button" class="plain" onClick={() => study.dropLog(name, parent)}>
      Undo{whose}
    </button>
  );
}

export function ColumnList({ study }: { study: Study }) {
  const { columns, choose, editing } = study;
  const { rows } = study.reading;
  const [search, setSearch] = useState("");
  const matching = columns.filter((column) => column.name.toLowerCase().includes(search.toLowerCase()));
  const [page, foot] = usePaging(matching, FIRST_COLUMNS, "column");
  // A warning can open a column that the list does not reach.
  const open = columns.find((column) => column.name === editing?.name);
  const shown = open && !page.includes(open) ? [...page, open] : page;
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
            <button type="button" class="plain" onClick={() => choose(names, { used: undefined })}>
              {search ? "Use these" : "Use all"}
            </button>
            <button type="button" class="plain" onClick={() => choose(names, { used: false })}>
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
            <th scope="col">
              <span class="unseen">Changes</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {shown.map((column) => (
            <Fragment key={column.name}>
              <tr class={column.used ? undefined : "left-out"}>
                <th scope="row">
                  <label>
                    <input
                      type="checkbox"
                      checked={column.used}
                      disabled={column.type === undefined}
                      onChange={(event) => choose([column.name], { used: event.currentTarget.checked })}
                    />
                    <span title={column.name}>
                      {mention(column.name, 100)}
                      {column.description.description && (
                        <span class="small about"> {mention(column.description.description, 100)}</span>
                      )}
                    </span>
                  </label>
                </th>
                <TypeCell column={column} study={study} />
                <td class="figure" title={`${whole(column.description.missing)} of ${whole(rows)}`}>
                  {formatShare(column.description.missing / rows)}
                  <Meter share={column.description.missing / rows} />
                </td>
                <td class="sample">{column.sample.map((value) => mention(value)).join(", ")}</td>
                <td>
                  <EditButton column={column} study={study} />
                </td>
              </tr>
              {column === open && (
                <tr class="editor">
                  <td colSpan={5}>
                    <ColumnEditor column={column} study={study} />
                  </td>
                </tr>
              )}
            </Fragment>
          ))}
        </tbody>
      </table>
      {matching.length === 0 && <p class="sheet-foot soft">No column has that name.</p>}
      {foot}
    </div>
  );
}
