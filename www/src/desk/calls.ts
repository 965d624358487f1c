export { csv } from "./csv.ts";
export { draw, drawHoles } from "./figures.ts";
export { compareGroups, crossValidate, dropCases, fill, fit, resample } from "./models.ts";
export { describe, tally } from "./profile.ts";
export { reportMarkdown, reportPage } from "./report.ts";
export { open } from "./saved.ts";
export { score } from "./scores.ts";
export { forget } from "./tables.ts";
