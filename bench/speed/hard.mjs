// Times fits on ordinary tables that are hard to fit, and the longest wait between two reports of progress.
import { hardTables } from "../designs/hard.mjs";
import { fits, median, table, timed } from "../support.mjs";

async function fitAndListen({ task, data, options }, seed) {
  const columns = data(seed);
  let [heard, silence] = [performance.now(), 0];
  const onProgress = () => {
    silence = Math.max(silence, performance.now() - heard);
    heard = performance.now();
  };
  const { result, seconds } = await timed(() => fits[task](columns, { ...options, onProgress }));
  onProgress();
  return { result, seconds, silence: silence / 1000 };
}

export async function measureHardTables(runs) {
  const row = table("Hard tables", "Table", "Seconds", "Longest silence, s", "Edges or predictors", "Converged");
  for (const [name, job] of Object.entries(hardTables)) {
    const turns = [];
    for (let seed = 1; seed <= runs; seed++) turns.push(await fitAndListen(job, seed));
    row(
      name,
      median(turns.map((turn) => turn.seconds)),
      Math.max(...turns.map((turn) => turn.silence)),
      median(turns.map(({ result }) => (result.edges ?? result.selected).length)),
      `${turns.filter(({ result }) => result.converged).length} of ${runs}`,
    );
  }
}
