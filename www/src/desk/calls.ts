export { csv } from "./csv.ts";
export { draw, drawHoles } from "./figures.ts";
export { fill, fit, resample } from "./models.ts";
export { describe, tally } from "./profile.ts";
export { open } from "./saved.ts";
export { score } from "./scores.ts";
export { forget } from "./tables.ts";
