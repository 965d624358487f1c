import type { ComponentChildren, RefObject } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { forPage } from "../../wording/advice.ts";
import { count, whole } from "../../wording/format.ts";

export function Step({ number, title, children }: { number: number; title: string; children: ComponentChildren }) {
  const id = useId();
  return (
    <section class="step" aria-labelledby={id}>
      <h2 id={id}>
        <span class="numeral">{number}</span> {title}
      </h2>
      <div class="stack">{children}</div>
    </section>
  );
}

/** Moves the keyboard to an element when it appears. */
export function useArrival<T extends HTMLElement>(wanted = true): RefObject<T | null> {
  const ref = useRef<T>(null);
  useLayoutEffect(() => {
    if (wanted) ref.current?.focus();
  }, [wanted]);
  return ref;
}

/** The heading of something that has just arrived. The keyboard and the window both go to it. */
export function Headline({ children }: { children: ComponentChildren }) {
  const ref = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    ref.current?.focus({ preventScroll: true });
    ref.current?.closest("section")?.scrollIntoView({ block: "start" });
  }, []);
  return (
    <h3 ref={ref} tabIndex={-1}>
      {children}
    </h3>
  );
}

interface FaultProps {
  title?: string;
  message: string | undefined;
  /** Ways on. */
  children?: ComponentChildren;
}

export function Fault({ title, message, children }: FaultProps) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => ref.current?.scrollIntoView({ block: "nearest" }), [message]);
  if (message === undefined) return null;
  return (
    <div ref={ref} class="notice fault" role="alert">
      {title && <strong>{title}</strong>}
      <p>{forPage(message)}</p>
      {children && <div class="row">{children}</div>}
    </div>
  );
}

/** A bar that repeats the figure beside it. */
export function Meter({ share }: { share: number }) {
  return (
    <span class="meter" aria-hidden="true">
      <span style={{ width: share > 0 ? `max(2px, ${100 * share}%)` : "0" }} />
    </span>
  );
}

/** A disclosure whose content is made only once it is opened. */
export function Fold({ title, children }: { title: string; children: ComponentChildren }) {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {open && children}
    </details>
  );
}

const PAGE = 200;

/** The first rows of a long list, and a foot that shows more of them. */
export function usePaging<Row>(rows: Row[], first: number, noun: string): [Row[], ComponentChildren] {
  const [limit, setLimit] = useState(first);
  // Hiding a row or two would take as much room as showing them.
  if (rows.length <= first + 2) return [rows, null];
  const rest = rows.length - limit;
  let action = rest > PAGE ? `Show ${PAGE} more` : "Show all";
  if (rest <= 0) action = "Show fewer";
  return [
    rows.slice(0, limit),
    <div class="sheet-foot row spread" key="foot">
      <span class="soft">
        {whole(Math.min(limit, rows.length))} of {count(rows.length, noun)}
      </span>
      <button type="button" class="plain" onClick={() => setLimit(rest > 0 ? limit + PAGE : first)}>
        {action}
        <span class="unseen"> {noun}s</span>
      </button>
    </div>,
  ];
}
