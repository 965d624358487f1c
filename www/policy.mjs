/** The site's content security policy: its own files, WebAssembly, and nothing else. */
export const policy = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "connect-src 'self'",
  "style-src 'self'",
  // A plot becomes a PNG by way of an image made in the page.
  "img-src 'self' blob:",
  "form-action 'none'",
  "base-uri 'none'",
].join("; ");
