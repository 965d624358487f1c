import { useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  draw(width: number): SVGSVGElement;
  /** Called on a click, with the index of the node under it, if any. */
  onPick?(node: number | undefined): void;
}

/** Shows a plot at the width of its place, and draws it again when that settles on a new width. */
export function Plot({ draw, onPick }: Props) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const place = ref.current as HTMLDivElement;
    let drawn = 0;
    let timer: number | undefined;
    const redraw = () => {
      const width = Math.max(240, place.clientWidth);
      if (width !== drawn) place.replaceChildren(draw(width));
      drawn = width;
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
  // biome-ignore lint/a11y: a shortcut for the pointer; the list above the plot does the same by keyboard.
  return <div class="plot" ref={ref} onClick={onPick && pick} />;
}
