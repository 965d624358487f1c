// The labels of rows that describe other rows. Rows of sums and means are also found without one, by their arithmetic.

import { tidy } from "../../table/cells.ts";

const SUM =
  "(?:(?:grand|sub|sous|overall|column|group)[ -]?)?tota(?:ls?|le|al)|sum|(?:zwischen)?summe|(?:ins)?gesamt|" +
  "итого|всего|[合总総小][计計]|합계";
const MEAN = "means?|averages?|avg|mittelwert|durchschnitt|moyenne|promedio|média|gemiddelde|среднее|平均[值値]?|평균";
const SPREAD =
  "median[ae]?|st(?:an)?d(?:ard)?\\.? ?(?:dev|err|abw|fehler)\\w*|stabw|variance|s\\.e\\.m|sem|skewness|kurtosis|" +
  "[ée]cart[ -]type|desv\\S+ (?:estándar|típica|padrão)|標準偏差|标准差|표준편차";
const SHORT =
  "s\\.?[de]|std|n|count|min(?:imum)?|max(?:imum)?|%? ?(?:cv|rsd)|range|iqr|mode|(?:25|50|75)%|95% ci|p[ -]value|" +
  "(?:1st|3rd|lower|upper) qu(?:artile)?|\\d\\d?th percentile";
const LIMIT =
  "(?:[lu]?l\\.?o\\.?[dq]|mdl|pql)(?![\\p{L}\\d])|" +
  "(?:method |lower |upper )?(?:(?:det(?:\\.|ection)|reporting|quanti\\w+) limit|l[ií]mite? (?:of|de|di) \\S)|" +
  "(?:nachweis|bestimmungs)grenze|предел обнаружения|[検检]出限|검출한계";
const whole = (words: string) => new RegExp(`^(?:${words})\\.?:?(?: ?(?:[([].*[)\\]]|(?:±|\\+/-) ?\\S+))?$`, "u");

/** How a label may read, from the most to the least telling. */
const KINDS = {
  limit: new RegExp(`^(?:${LIMIT})`, "u"),
  /** Limits whose initials may be a name's. */
  initials: whole("i?dl|m?rl|lor"),
  statistic: whole(`${SUM}|${MEAN}|${SPREAD}`),
  short: whole(SHORT),
  /** Such as "Control mean", but also "Total cholesterol". Quartiles are also quarters. */
  phrase: new RegExp(`\\b(?:${SUM}|${MEAN}|${SPREAD}|sd)\\b|^q[13]$`, "u"),
};
export type Kind = keyof typeof KINDS;

const ANY = new RegExp(
  Object.values(KINDS)
    .map(({ source }) => source)
    .join("|"),
  "u",
);

/** The text as a label, in lower case, if it is one of a summary. */
export function summaryLabel(text: string): { label: string; kind: Kind } | undefined {
  if (text === "" || text.length >= 60 || !ANY.test(text.trim().toLowerCase())) return undefined;
  const label = tidy(text).toLowerCase();
  const kind = (Object.keys(KINDS) as Kind[]).find((key) => KINDS[key].test(label));
  return kind && { label, kind };
}
