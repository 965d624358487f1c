// The call that each command makes.

import type {
  BootstrapOptions,
  CaseDropBootstrap,
  NetworkBootstrap,
  RegressionBootstrap,
} from "../calls/bootstrap.types.ts";
import type { CompareOptions } from "../calls/compare.types.ts";
import type { Network } from "../calls/ggm.types.ts";
import type { GlmOptions, Regression } from "../calls/glm.types.ts";
import type { Warning } from "../check/types.ts";
import { bootstrap, compare, ggm, glm, impute, predict, report, validate } from "../index.ts";
import type { ReportOptions } from "../report/types.ts";
import type { Row, Table } from "../table/types.ts";
import type { Invocation } from "./arguments.ts";
import { type Command, FLAGS } from "./flags.ts";
import { readResult } from "./input.ts";
import { toOptions } from "./options.ts";
import * as output from "./output.ts";

/** The flags' options, the table, and the saved result if the command takes one. The library checks all three. */
type Call = (options: object, data: Table, saved: Saved) => Promise<Answer>;

interface Answer {
  result: { warnings: Warning[] };
  output: output.Output;
}

async function answer<Result extends Answer["result"]>(
  call: Promise<Result>,
  show: (result: Result) => output.Output,
): Promise<Answer> {
  const result = await call;
  return { result, output: show(result) };
}

type Saved = Network | Regression;

function ofBootstrap(result: NetworkBootstrap | RegressionBootstrap | CaseDropBootstrap, saved: Saved): output.Output {
  if ("curve" in result) return output.ofCaseDrop(result);
  return "edges" in result
    ? output.ofNetworkBootstrap(result, saved as Network)
    : output.ofRegressionBootstrap(result, saved as Regression);
}

export const CALLS: Record<Exclude<Command, "report">, Call> = {
  ggm: (options, data) => answer(ggm(data, options), output.ofNetwork),
  glm: (options, data) => answer(glm(data, options as GlmOptions), output.ofRegression),
  bootstrap: (options, data, saved) =>
    answer(bootstrap(saved, data, options as BootstrapOptions), (result) => ofBootstrap(result, saved)),
  compare: (options, data, saved) =>
    answer(compare(saved as Network, data, options as CompareOptions), output.ofComparison),
  validate: (options, data, saved) =>
    answer(validate(saved as Regression, data, options), (result) => output.ofValidation(result, saved as Regression)),
  predict: (_, data, saved) =>
    answer(predict(saved as Regression, data), (result) => output.ofPredictions(result, saved as Regression)),
  impute: (options, data, saved) =>
    answer(impute(saved, data, options), (result) =>
      "draws" in options
        ? output.ofDraws(result as unknown as Row[][], data.columns)
        : { columns: data.columns, rows: result },
    ),
};

export async function writeReport(file: string, given: Invocation["given"]): Promise<string> {
  const saved = await readResult<Saved>(file);
  // The names help to split --labels. A damaged result has none, and report will say what is wrong with it.
  const nodes = saved?.kind === "glm" ? saved.forest?.nodes : saved?.nodes;
  const names = Array.isArray(nodes) ? nodes.map((node) => node?.name) : [];
  const options = toOptions(FLAGS.report, given, names);
  for (const name of ["validation", "comparison"]) options[name] &&= await readResult(options[name] as string);
  options.bootstrap &&= await Promise.all((options.bootstrap as string[]).map(readResult));
  return report(saved, options as ReportOptions);
}
