/** Options that every plot takes. */
export interface PlotOptions {
  /** Width in pixels, 240 or more. The plot shrinks to fit a narrower container. Default 640. */
  width?: number;
  /** The document that makes the element, for hosts without a global one. */
  document?: Document;
}
