import type { ComponentChildren } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import { useOwnDrops } from "../../state/intake.ts";
import { diskSource, exampleSource, examples, pastedSource, type Source } from "../../state/source.ts";
import { useArrival } from "../common/basics.tsx";
import { discreet } from "../common/fields.tsx";

interface Props {
  onSource(source: Source | Promise<Source>): void;
  busy: boolean;
  /** Whether the visitor has just closed a table, so that the keyboard needs somewhere to be. */
  returning?: boolean;
  /** What may be given. */
  children: ComponentChildren;
}

function PasteForm({ onSource }: Pick<Props, "onSource">) {
  const area = useArrival<HTMLTextAreaElement>();
  const id = useId();
  const submit = (event: Event) => {
    event.preventDefault();
    onSource(pastedSource(area.current?.value ?? ""));
  };
  return (
    <form class="tight" onSubmit={submit}>
      <label for={id}>Paste cells from a spreadsheet, with the column names in the first row</label>
      <textarea id={id} ref={area} rows={7} required {...discreet} />
      <div>
        <button type="submit">Read this table</button>
      </div>
    </form>
  );
}

export function Chooser({ onSource, busy, returning = false, children }: Props) {
  const [pasting, setPasting] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const first = useArrival<HTMLButtonElement>(returning);
  const zone = useOwnDrops<HTMLDivElement>(onSource);
  const pick = (input: HTMLInputElement) => {
    const file = input.files?.[0];
    if (file) onSource(diskSource(file));
    // Lets the same file be chosen again once it is mended.
    input.value = "";
  };
  return (
    <div class="dropzone" ref={zone}>
      <h3 aria-live="polite">{busy ? "Reading…" : "Drop a file here"}</h3>
      <div class="row">
        <button type="button" class="primary" ref={first} onClick={() => picker.current?.click()}>
          Choose a file
        </button>
        <button type="button" aria-expanded={pasting} onClick={() => setPasting(!pasting)}>
          Paste a table
        </button>
        <input type="file" ref={picker} hidden onChange={(event) => pick(event.currentTarget)} />
      </div>
      <p class="small">{children}</p>
      {pasting && <PasteForm onSource={onSource} />}
    </div>
  );
}

export function Examples({ onSource }: Pick<Props, "onSource">) {
  return (
    <div class="tight">
      <p class="soft">Or try an example</p>
      <ul class="examples">
        {examples.map((example) => (
          <li key={example.file}>
            <button type="button" class="plain" onClick={() => onSource(exampleSource(example))}>
              {example.title}
            </button>
            <p>{example.summary}</p>
            <p class="small">{example.by}</p>
          </li>
        ))}
      </ul>
    </div>
  );
}
