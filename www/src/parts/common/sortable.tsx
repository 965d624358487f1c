import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { mention } from "../../wording/format.ts";
import { usePaging } from "./basics.tsx";

export interface Heading<Row> {
  title: string;
  /** What the column sorts by. Rows without a value go last. */
  value(row: Row): string | number | null | undefined;
  /** How a figure is shown. A column without it holds names. */
  show?(value: number, row: Row): ComponentChildren;
  /** What stands in place of a figure that a row lacks. Default: a dash. */
  blank?(row: Row): string | undefined;
}

interface Props<Row> {
  label: string;
  noun: string;
  headings: Heading<Row>[];
  rows: Row[];
  /** How many rows are shown at first. */
  first?: number;
}

const collator = new Intl.Collator("en", { numeric: true });

function sorted<Row>(rows: Row[], { value }: Heading<Row>, sign: number): Row[] {
  return [...rows].sort((first, second) => {
    const [a, b] = [value(first) ?? null, value(second) ?? null];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return sign * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b)));
  });
}

function Cell<Row>({ heading, row }: { heading: Heading<Row>; row: Row }) {
  const value = heading.value(row);
  if (heading.show)
    return (
      <td class="figure">{typeof value === "number" ? heading.show(value, row) : (heading.blank?.(row) ?? "–")}</td>
    );
  return (
    <td title={String(value)}>
      <div class="name">{mention(String(value), 100)}</div>
    </td>
  );
}

export function SortableTable<Row>({ label, noun, headings, rows, first = 10 }: Props<Row>) {
  const [order, setOrder] = useState({ title: "", sign: 1 });
  const by = headings.find((heading) => heading.title === order.title);
  const [shown, foot] = usePaging(by ? sorted(rows, by, order.sign) : rows, first, noun);
  const sortBy = (heading: Heading<Row>) => setOrder({ title: heading.title, sign: heading === by ? -order.sign : 1 });
  const direction = order.sign > 0 ? "ascending" : "descending";
  return (
    <div class="sheet">
      <div class="scroll">
        <table aria-label={label} class={headings.length > 3 ? "folding" : undefined}>
          <thead>
            <tr>
              {headings.map((heading) => (
                <th
                  key={heading.title}
                  scope="col"
                  class={heading.show && "figure"}
                  aria-sort={heading === by ? direction : undefined}
                >
                  <button
                    type="button"
                    class={heading.title.includes(" ") ? "plain" : "plain unbroken"}
                    onClick={() => sortBy(heading)}
                  >
                    {heading.title}
                    <span aria-hidden="true">&nbsp;{heading === by ? "↑↓"[Number(order.sign < 0)] : "↕\ufe0e"}</span>
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row, i) => (
              <tr key={i}>
                {headings.map((heading) => (
                  <Cell key={heading.title} heading={heading} row={row} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {foot}
    </div>
  );
}
