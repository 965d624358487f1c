import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  title: string;
  /** The label of the button that goes ahead. */
  action: string;
  onAnswer(agreed: boolean): void;
  children: ComponentChildren;
}

/** Asks before work is lost. Escape, and the button that has the keyboard, keep it. */
export function Confirm({ title, action, onAnswer, children }: Props) {
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => ref.current?.showModal(), []);
  return (
    <dialog ref={ref} aria-labelledby={id} onClose={() => onAnswer(ref.current?.returnValue === "agreed")}>
      <div class="tight">
        <h2 id={id}>{title}</h2>
        <p>{children}</p>
        <div class="row">
          <button type="button" class="primary" onClick={() => ref.current?.close()}>
            Keep my work
          </button>
          <button type="button" onClick={() => ref.current?.close("agreed")}>
            {action}
          </button>
        </div>
      </div>
    </dialog>
  );
}
