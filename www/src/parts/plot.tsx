import { useLayoutEffect, useRef } from "preact/hooks";

/** Shows a plot at the width of its place, and draws it again when that settles on a new width. */
export function Plot({ draw }: { draw(width: number): SVGSVGElement }) {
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
  return <div class="plot" ref={ref} />;
}
