// A methods paragraph and the tables for a paper.

import type { Network } from "../calls/ggm.types.ts";
import type { Regression } from "../calls/glm.types.ts";
import { checkOptions, oneOf, type Rules } from "../check/rules.ts";
import { labelsRule, resultRule } from "../present/check.ts";
import { asHtml, asMarkdown, type Block } from "./blocks.ts";
import { networkMethods } from "./network-methods.ts";
import { networkResults } from "./network-results.ts";
import { referencesIn } from "./prose.ts";
import { regressionMethods } from "./regression-methods.ts";
import { regressionResults } from "./regression-results.ts";
import { gather } from "./study.ts";
import type { ReportOptions } from "./types.ts";

const RULES: Rules<ReportOptions> = {
  bootstrap: resultRule("bootstrap"),
  validation: resultRule("validate"),
  comparison: resultRule("compare"),
  format: oneOf("markdown", "html"),
  labels: labelsRule,
};

/**
 * Writes a result up for a paper: a methods paragraph, tables, its warnings and the references.
 * @example
 * const markdown = report(network, { bootstrap: await bootstrap(network, rows) });
 */
export function report(result: Network | Regression, options?: ReportOptions): string {
  const settings = checkOptions<ReportOptions>("report", options, RULES);
  const study = gather(result, settings);
  const [methods, results] =
    "network" in study
      ? [networkMethods(study), networkResults(study)]
      : [regressionMethods(study), regressionResults(study)];
  const sources = [result, ...[settings.bootstrap ?? []].flat(), settings.validation, settings.comparison];
  const warnings = [...new Set(sources.flatMap((source) => source?.warnings.map(({ message }) => message) ?? []))];
  const blocks: Block[] = [
    { heading: "Methods" },
    { paragraph: methods },
    { heading: "Results" },
    ...results,
    ...(warnings.length > 0 ? [{ heading: "Warnings from the analysis" }, { list: warnings }] : []),
    { heading: "References" },
    { list: referencesIn(methods) },
  ];
  return settings.format === "html" ? asHtml(blocks) : asMarkdown(blocks);
}
