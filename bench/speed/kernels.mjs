// Runs the Go benchmarks of the kernels in each build.
import { go, root, table, WASM } from "../support.mjs";

export function compareKernels() {
  const measure = (flags, env) => {
    const text = go(["test", ...flags, "-run=^$", "-bench=Kernels", "-benchtime=0.5s", "./internal/linalg"], env);
    return new Map(
      [...text.matchAll(/Kernels\/(\w+).*?([\d.]+) GFLOP/g)].map(([, name, rate]) => [name, Number(rate)]),
    );
  };
  const inNode = ["-exec", `${root}scripts/go-wasm-exec`];
  const builds = [measure(inNode, WASM), measure([...inNode, "-tags=purego"], WASM), measure([])];
  const row = table("Kernels, GFLOP/s", "Kernel", "WebAssembly SIMD", "WebAssembly scalar", "Native Go");
  for (const name of builds[0].keys()) row(name, ...builds.map((build) => build.get(name)));
}
