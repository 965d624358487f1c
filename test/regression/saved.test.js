// Regressions of format 2, saved as JSON and used again.

import { test } from "node:test";
import { predict } from "gems-wasm";
import { assertRefused } from "../support/assertions.js";
import { fixture } from "../support/data.js";

test("a result nested very deep is refused as damaged", async () => {
  const fit = JSON.parse(await fixture("saved/fit.v1.json"));
  const note = JSON.parse(`${"[".repeat(600)}${"]".repeat(600)}`);
  await assertRefused(predict({ ...fit, note }, [{}]), "bad_result", /nested/);
});
