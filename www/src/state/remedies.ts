// What the page can do at one press about each warning.

import type { Warning } from "gems-wasm";
import { count, listNames, mention } from "../wording/format.ts";
import { type Column, hasLogarithm } from "./columns.ts";
import { type Question, variables } from "./plan.ts";
import { type Code, codesOf, type Filter, withCodes, withFilter, withLiteral } from "./recipe.ts";
import type { Study } from "./study.ts";

export interface Remedy {
  label: string;
  follow(): void;
}

/** A remedy, unless it does not apply or has been followed. */
type Offer = (study: Study, warning: Warning) => Remedy | false | undefined;

/** An offer about the column that a warning names first. An error has no list, but quotes the one at fault first. */
function onColumn(offer: (column: Column, ...rest: Parameters<Offer>) => ReturnType<Offer>): Offer {
  return (study, warning) => {
    const name = warning.columns[0] ?? /"([^"]+)"/.exec(warning.message)?.[1];
    const column = study.columns.find((column) => column.name === name);
    return column && offer(column, study, warning);
  };
}

const quoted = ({ name }: Column) => `“${mention(name, 32)}”`;

const edit = onColumn(
  (column, study) =>
    column.parent === undefined && { label: `Edit ${quoted(column)}`, follow: () => study.edit({ name: column.name }) },
);

const leaveOut = onColumn(
  (column, { columns, question, choose }) =>
    variables(columns, question).includes(column) && {
      label: `Leave out ${quoted(column)}`,
      follow: () => choose([column.name], { used: false }),
    },
);

const takeLog = onColumn(
  (column, study) =>
    study.question.task === "glm" &&
    hasLogarithm(column, study.columns) && {
      label: `Use the logarithm of ${quoted(column)}`,
      follow: () => study.takeLog(column),
    },
);

const putInOrder = onColumn((column, study) => ({
  label: `Put the levels of ${quoted(column)} in order`,
  follow() {
    study.choose([column.name], { type: "ordered" });
    study.edit({ name: column.name });
  },
}));

function setting(task: Question["task"], name: keyof Question, value: string, label: string): Offer {
  return ({ question, revise }) =>
    question.task === task && question[name] !== value && { label, follow: () => revise({ [name]: value }) };
}

/** The codes that a message advises, which it writes as JSON. */
function advisedCodes(message: string): Code[] {
  try {
    return JSON.parse(/missing: \{ .*: (\[.*\]) \}\.$/.exec(message)?.[1] ?? "[]");
  } catch {
    return [];
  }
}

const treatAsMissing = onColumn((column, { recipe, reading, prepare }, { message }) => {
  const codes = advisedCodes(message).filter((code) => !codesOf(recipe, column.name).includes(code));
  if (codes.length === 0 || column.parent !== undefined) return false;
  // The items of a questionnaire share their "Don't know". A number may be a true value in the next column.
  const alike = reading.warnings.filter((other) => String(advisedCodes(other.message)) === String(codes));
  const others = codes.every((code) => typeof code === "string") ? alike.map(({ columns }) => columns[0]) : [];
  const names = [...new Set([column.name, ...others])];
  return {
    label: `Treat ${codes.join(", ")} as missing in ${names.length > 1 ? `all ${names.length} such columns` : quoted(column)}`,
    follow: () =>
      prepare(names.reduce((next, name) => withCodes(next, name, [...codesOf(next, name), ...codes]), recipe)),
  };
});

const keepLabel: Offer = ({ recipe, prepare }, { message }) => {
  const label = /literal: \["([^"]+)"\]/.exec(message)?.[1];
  return (
    label !== undefined && {
      label: `Keep ${mention(label)} as written`,
      follow: () => prepare(withLiteral(recipe, [...recipe.codes.literal, label])),
    }
  );
};

/** A fit's warning speaks of the rows that it had, so a rule drawn from it holds only while those are the table's. */
function rowRule({ answers, shown, recipe, prepare }: Study, label: string, filter: Filter): Remedy | false {
  const rowsOf = ({ options, codes, filters }: typeof recipe) => JSON.stringify([options, codes, filters]);
  const fitted = answers[shown]?.reading.recipe;
  return fitted && rowsOf(fitted) === rowsOf(recipe) && { label, follow: () => prepare(withFilter(recipe, filter)) };
}

const dropFarRows: Offer = (study, { message }) => {
  const numbers = /^Rows? ((?:\d+(?:, | and )?)+) holds? /.exec(message)?.[1].match(/\d+/g);
  if (!numbers) return false;
  const label = `Leave out ${numbers.length > 1 ? "rows" : "row"} ${listNames(numbers, 12)}`;
  return rowRule(study, label, { kind: "rows", numbers: numbers.map(Number) });
};

const dropCopies: Offer = (study, { message }) => {
  const result = study.answers[study.shown]?.result;
  if (!result || !/ are copies of others/.test(message)) return false;
  const nodes = (result.kind === "ggm" ? result.nodes : result.forest.nodes).map(({ name }) => name);
  // Rules come before logarithms, whose rows are alike when those of their sources are.
  const source = (name: string) => study.columns.find((column) => column.name === name)?.parent ?? name;
  const columns = [...(result.kind === "glm" ? [result.options.response] : []), ...nodes].map(source);
  return rowRule(study, "Leave out the copies", { kind: "copies", columns });
};

const keepFirstRows = onColumn((column, study) =>
  rowRule(study, `Keep the first row of each ${quoted(column)}`, {
    kind: "where",
    column: column.parent ?? column.name,
    test: "repeats",
    value: null,
  }),
);

const cluster = onColumn((column, ...rest) =>
  setting("glm", "cluster", column.name, `Say that rows of one ${quoted(column)} belong together`)(...rest),
);

const expand = onColumn((column, study) => {
  const rule = rowRule(study, `Repeat the rows by ${quoted(column)}`, { kind: "counts", column: column.name });
  const follow = () => {
    if (rule) rule.follow();
    study.choose([column.name], { used: false });
  };
  return rule && { ...rule, follow };
});

const moreDraws: Offer = ({ answers, shown, question, revise }) => {
  const result = answers[shown]?.result;
  const draws = result?.kind === "glm" ? Math.min(4 * result.options.draws, 10_000) : 0;
  return (
    draws > Number(question.draws) && {
      label: `Use ${count(draws, "draw")}`,
      follow: () => revise({ draws: String(draws) }),
    }
  );
};

const OFFERS: Record<string, Offer[]> = {
  ambiguous_missing: [keepLabel],
  assumed_order: [putInOrder],
  blank_means_no: [edit],
  case_weights: [leaveOut],
  censored_values: [edit],
  coded_response: [
    setting("glm", "family", "ordinal", "Fit them as grades"),
    setting("glm", "family", "multinomial", "Fit them as classes"),
    setting("glm", "family", "poisson", "Fit them as counts"),
  ],
  derived_column: [leaveOut],
  failure: [edit],
  few_draws: [moreDraws],
  frequency_column: [expand],
  label_case: [edit],
  mixed_column: [edit],
  mostly_imputed: [moreDraws, leaveOut],
  outlying_rows: [dropFarRows, setting("ggm", "transform", "rank", "Use ranks"), takeLog],
  overdispersion: [setting("glm", "family", "negbin", "Use the negative binomial")],
  redundant_column: [leaveOut],
  // Only this wording names the identifier, and not the columns that the rows share.
  repeated_rows: [
    dropCopies,
    ...[cluster, keepFirstRows].map(
      (offer): Offer =>
        (study, warning) =>
          warning.message.startsWith("Column ") && offer(study, warning),
    ),
  ],
  separation: [edit, leaveOut],
  stray_text: [edit],
  suspect_code: [treatAsMissing],
  value_labels: [treatAsMissing],
};

export function remediesFor(warning: Warning, study: Study): Remedy[] {
  return Object.hasOwn(OFFERS, warning.code)
    ? OFFERS[warning.code].flatMap((offer) => offer(study, warning) || [])
    : [];
}
