import { useRef, useState } from "preact/hooks";
import { save } from "../../files/save.ts";
import type { Source } from "../../state/source.ts";
import { mention } from "../../wording/format.ts";

export function Repeat({ code, source: { file, onDisk } }: { code: string; source: Source }) {
  const block = useRef<HTMLPreElement>(null);
  const [copied, setCopied] = useState({ code: "", message: "" });
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(code);
      setCopied({ code, message: "Copied." });
    } catch {
      if (block.current) getSelection()?.selectAllChildren(block.current);
      setCopied({ code, message: "The code is selected. Press Ctrl+C or ⌘C to copy it." });
    }
  };
  return (
    <div class="tight">
      <h4>Repeat it in code</h4>
      <p class="soft">
        With Node.js and the gems-wasm package installed, save this as <code>analysis.mjs</code> beside{" "}
        <code>{mention(file.name)}</code> and run <code>node analysis.mjs</code>.
      </p>
      <pre class="sheet" ref={block}>
        <code>{code}</code>
      </pre>
      <div class="row">
        <button type="button" onClick={copy}>
          Copy the code
        </button>
        {!onDisk && (
          <button type="button" onClick={() => save(file.name, file)}>
            Download {file.name}
          </button>
        )}
        <span role="status">{copied.code === code && copied.message}</span>
      </div>
    </div>
  );
}
