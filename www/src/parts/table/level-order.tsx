import { useLayoutEffect, useRef } from "preact/hooks";
import type { Column } from "../../state/columns.ts";
import type { Study } from "../../state/study.ts";
import { count, mention } from "../../wording/format.ts";

/** Puts the levels of an ordered column from lowest to highest. */
export function LevelOrder({ column, levels, study }: { column: Column; levels: string[]; study: Study }) {
  const pressed = useRef<HTMLElement | undefined>(undefined);
  // A browser drops the keyboard's place when the element that has it is moved.
  useLayoutEffect(() => {
    pressed.current?.focus();
    pressed.current = undefined;
  });
  const set = (order: string[], names = [column.name]) => study.choose(names, { type: "ordered", order });
  const move = (from: number, to: number, button: HTMLElement) => {
    pressed.current = button;
    if (to >= 0 && to < levels.length) set(levels.with(from, levels[to]).with(to, levels[from]));
  };
  const alike = study.columns.filter(
    (other) =>
      other.type !== "numeric" &&
      other.levels?.every((level) => levels.includes(level)) &&
      (other.type !== "ordered" ||
        String(other.levels) !== String(levels.filter((one) => other.levels?.includes(one)))),
  );
  return (
    <fieldset class="tight">
      <legend>Order of levels, lowest first</legend>
      <ol class="levels">
        {levels.map((level, k) => (
          <li key={level}>
            {(["up", "down"] as const).map((way) => (
              <button
                type="button"
                key={way}
                aria-label={`Move ${level} ${way}`}
                onClick={(event) => move(k, way === "up" ? k - 1 : k + 1, event.currentTarget)}
              >
                {way === "up" ? "↑" : "↓"}
              </button>
            ))}
            {mention(level)}
          </li>
        ))}
      </ol>
      <div class="row">
        <button type="button" onClick={() => set(levels.toReversed())}>
          Reverse the order
        </button>
        {alike.length > 0 && (
          <button
            type="button"
            onClick={() =>
              set(
                levels,
                alike.map(({ name }) => name),
              )
            }
          >
            Give this order to {count(alike.length, "other column")} with these answers
          </button>
        )}
      </div>
    </fieldset>
  );
}
