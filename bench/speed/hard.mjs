// Times networks on ordinary tables that are hard to fit, and the longest wait between two reports of progress.
import { ggm } from "gems-wasm";
import { hardNetworks } from "../designs/hard.mjs";
import { median, table, timed } from "../support.mjs";

async function fitAndListen(data) {
  let [heard, silence] = [performance.now(), 0];
  const onProgress = () => {
    silence = Math.max(silence, performance.now() - heard);
    heard = performance.now();
  };
  const { result, seconds } = await timed(() => ggm(data, { onProgress }));
  onProgress();
  return { network: result, seconds, silence: silence / 1000 };
}

export async function measureHardTables(runs) {
  const row = table("Hard tables", "Table", "Seconds", "Longest silence, s", "Edges", "Converged");
  for (const [name, make] of Object.entries(hardNetworks)) {
    const fits = [];
    for (let seed = 1; seed <= runs; seed++) fits.push(await fitAndListen(make(seed)));
    row(
      name,
      median(fits.map((fit) => fit.seconds)),
      Math.max(...fits.map((fit) => fit.silence)),
      median(fits.map((fit) => fit.network.edges.length)),
      `${fits.filter((fit) => fit.network.converged).length} of ${runs}`,
    );
  }
}
