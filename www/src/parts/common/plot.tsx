import type { ComponentChildren } from "preact";
import { useCallback, useLayoutEffect, useRef } from "preact/hooks";
import { ask } from "../../desk/client.ts";
import type { Shape } from "../../desk/figures.ts";
import { pngFile, svgFile, toElement } from "../../files/pictures.ts";
import { type Figure, SAVED_WIDTH } from "../../state/figures.ts";
import { useJob } from "../../state/job.ts";
import { Fault } from "./basics.tsx";
import { Download } from "./download.tsx";

interface Props {
  draw(width: number, signal: AbortSignal): Promise<Shape>;
  /** Called on a click, with the index of the node under it, if any. */
  onPick?(node: number | undefined): void;
}

/** Shows a plot at the width of its place, and has it drawn again when that settles on a new width. */
export function Plot({ draw, onPick }: Props) {
  const ref = useRef<HTMLDivElement>(null);
  const job = useJob();
  useLayoutEffect(() => {
    const place = ref.current as HTMLDivElement;
    let drawn = 0;
    let timer: number | undefined;
    const redraw = () => {
      const width = Math.max(240, place.clientWidth);
      if (width === drawn) return;
      drawn = width;
      job.start(
        (signal) => draw(width, signal),
        (shape) => place.replaceChildren(toElement(shape)),
      );
    };
    const observer = new ResizeObserver(() => {
      clearTimeout(timer);
      timer = setTimeout(redraw, 150);
    });
    redraw();
    observer.observe(place);
    return () => {
      observer.disconnect();
      clearTimeout(timer);
    };
  }, [draw]);
  const pick = ({ target }: MouseEvent) => {
    const node = (target as SVGElement).dataset.node;
    onPick?.(node === undefined ? undefined : Number(node));
  };
  return (
    <>
      {/* biome-ignore lint/a11y: a shortcut for the pointer; the list above the plot does the same by keyboard. */}
      <div class="plot" ref={ref} aria-busy={job.running} onClick={onPick && pick} />
      <Fault title="The plot could not be drawn" message={job.error} />
    </>
  );
}

const NARROWEST_SAVED = 560;

interface FigureProps extends Pick<Props, "onPick"> {
  /** It is drawn again whenever this is another object. */
  figure: Figure;
  stem: string;
  /** Controls, shown above it. */
  children?: ComponentChildren;
}

/** A plot with its downloads. */
export function FigureView({ figure: { name, title, drawing, width }, stem, onPick, children }: FigureProps) {
  const shownWidth = useRef(SAVED_WIDTH);
  const draw = useCallback(
    (room: number, signal: AbortSignal) => {
      shownWidth.current = room;
      return ask("draw", { signal }, drawing, room);
    },
    [drawing],
  );
  // The saved plot is the one on the page, unless that was squeezed onto a phone.
  const drawSaved = () =>
    ask("draw", {}, drawing, width ?? (shownWidth.current >= NARROWEST_SAVED ? shownWidth.current : SAVED_WIDTH));
  return (
    <div class="sheet">
      {children && <div class="sheet-head row">{children}</div>}
      <Plot draw={draw} onPick={onPick} />
      <div class="sheet-foot row">
        <Download plain title={title} name={`${stem}-${name}.svg`} make={() => drawSaved().then(svgFile)} />
        <Download plain title={title} name={`${stem}-${name}.png`} make={() => drawSaved().then(pngFile)} />
      </div>
    </div>
  );
}
