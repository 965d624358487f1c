// gems.js: everything in one classic script, as the global `gems`, for pages opened from a file.

export * from "./index.ts";
export * from "./plot/index.ts";
