// The words of answer scales, and where each stands.

/** Lower case, without accents or punctuation: "Don't know." is "don t know". */
function plain(label: string): string {
  return label
    .replace(/([a-z])(?=[A-Z][a-z])/g, "$1 ")
    .normalize("NFD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[\s!-/:-@[-`‘’–—]+/g, " ")
    .trim();
}

/** Fixed wordings, lowest first. Commas part the rungs, and bars the wordings that share one. */
const LADDERS = [
  // Frequency
  "never|none of the time|not at all|at no time, almost never|hardly ever|very rarely|very seldom|never or very rarely," +
    "rarely|seldom|infrequently|not often|not very often|a little of the time|rarely or none of the time," +
    "occasionally|once in a while|from time to time|some or a little of the time," +
    "sometimes|some of the time|occasionally or a moderate amount of time, about half the time|half the time," +
    "fairly often|quite often|a good bit of the time|regularly, often|frequently, usually|most of the time|mostly," +
    "very often|very frequently|a lot, almost always|nearly always|most or all of the time|very often or always," +
    "always|all of the time|all the time|every time|constantly",
  "not at all, several days, more than half the days|over half the days, nearly every day",
  "never, less than once a year|once or twice, yearly|annually|once a year, a few times a year|several times a year," +
    "less than monthly|less than once a month|monthly or less, monthly|once a month," +
    "a few times a month|several times a month, less than once a week, weekly|once a week," +
    "a few times a week|several times a week|more than once a week, almost daily|most days|almost every day," +
    "daily|every day|once a day|daily or almost daily, several times a day|more than once a day",
  "never, monthly or less, 2 4 times a month|2 to 4 times a month, 2 3 times a week|2 to 3 times a week, 4 or more times a week",
  // Likelihood
  "definitely not|definitely no, probably not|probably no, might or might not|maybe|possibly|unsure|not sure," +
    "probably|probably yes, definitely|definitely yes",
  // Amount, severity and quality
  "none|not at all|none at all|nothing, very little|hardly any|not much, little|a little|a few, some|somewhat," +
    "a moderate amount|a fair amount, quite a bit|quite a lot|mostly, much|a lot|many, very much|a great deal, all",
  "not at all|to no extent, to a very small extent, to a small extent|to a little extent, to some extent," +
    "to a moderate extent, to a great extent|to a large extent, to a very great extent|to a very large extent",
  "very weak|very small, weak|small, moderate|medium, strong|large, very strong|very large",
  "none|no|absent|normal, minimal|very mild|trace, mild|slight, moderate, moderately severe|marked, severe, very severe," +
    "extreme|extremely severe|profound|critical",
  "none, very low, low, below average, medium|moderate|middle|mid|average|intermediate|normal, above average, high, very high",
  "terrible|awful, very poor|very bad, poor|bad, below average, fair|average|acceptable|ok|okay|neutral|satisfactory," +
    "above average, good, very good, excellent|outstanding",
  // German, French, Spanish, Portuguese, Italian and Dutch
  "nie|niemals, fast nie|sehr selten, selten, gelegentlich, manchmal, oft|haufig, sehr oft|sehr haufig|meistens, fast immer, immer",
  "stimme uberhaupt nicht zu|stimme gar nicht zu|trifft uberhaupt nicht zu|trifft gar nicht zu, stimme nicht zu|trifft nicht zu," +
    "stimme eher nicht zu|trifft eher nicht zu, teils teils|weder noch|neutral, stimme eher zu|trifft eher zu, stimme zu|trifft zu," +
    "stimme voll zu|stimme voll und ganz zu|stimme vollig zu|trifft voll zu|trifft voll und ganz zu|trifft vollig zu",
  "jamais, presque jamais, rarement, parfois|quelquefois, souvent, tres souvent, presque toujours, toujours",
  "pas du tout d accord, pas d accord, plutot pas d accord, ni d accord ni pas d accord|ni d accord ni en desaccord|neutre," +
    "plutot d accord, d accord, tout a fait d accord",
  "nunca, casi nunca, rara vez|raramente, a veces|algunas veces, a menudo|frecuentemente, casi siempre, siempre",
  "totalmente en desacuerdo, muy en desacuerdo, en desacuerdo, ni de acuerdo ni en desacuerdo|neutral, de acuerdo," +
    "muy de acuerdo, totalmente de acuerdo",
  "gar nicht|uberhaupt nicht, kaum, wenig|ein wenig|ein bisschen, etwas, mittelmaßig|maßig|einigermaßen, ziemlich, stark," +
    "sehr|sehr stark, außerst|extrem",
  "pas du tout, un peu, moyennement|moderement, assez, beaucoup, extremement|enormement",
  "nada, muy poco, poco|un poco, algo, moderadamente, bastante, mucho, muchisimo|extremadamente",
  "nunca, quase nunca, raramente, as vezes|algumas vezes, frequentemente|muitas vezes, quase sempre, sempre",
  "discordo totalmente|discordo fortemente, discordo, discordo parcialmente, neutro|indiferente|nem concordo nem discordo," +
    "concordo parcialmente, concordo, concordo totalmente|concordo fortemente",
  "mai, quasi mai, raramente, a volte|qualche volta|talvolta, spesso, molto spesso, quasi sempre, sempre",
  "nooit, bijna nooit, zelden, soms, regelmatig, vaak, heel vaak|zeer vaak, bijna altijd, altijd",
  "helemaal oneens|helemaal mee oneens|zeer oneens, oneens|mee oneens, neutraal, eens|mee eens," +
    "helemaal eens|helemaal mee eens|zeer eens",
];

/** Words that grade a quality, weakest first. The empty one is the bare quality: "agree", "satisfied". */
const GRADES =
  "slightly|a little|a little bit|a bit|mildly, somewhat|tend to|rather|partly|partially|probably, fairly, moderately," +
  "mostly|quite|quite a bit|quite a lot|largely,, very|strongly|much|a lot|highly, very much|very strongly|a great deal," +
  "extremely|completely|totally|definitely|certainly|entirely|absolutely|fully";
const DENIALS = "not very|not so|not too|not really|not that|hardly, not, not at all";
const MIDDLE =
  /^(?:neutral(?: no opinion)?|undecided|uncertain|unsure|not sure|(?:about )?the same|no change|unchanged|neither\b.*)$/;
/** Opposites that no prefix shows, the lower first. */
const OPPOSITES =
  /^(?:bad good|poor good|low high|worse better|false true|negative positive|difficult easy|oppose (?:support|favou?r)|sad happy|less more)$/;
const NEGATING = /^(?:dis|un|in|im|ir)/;

const NO_ANSWER =
  /^(?:(?:i )?(?:don ?t|do not|can ?t|cannot) (?:know|say|remember|choose)|dk|refus(?:ed|al)|declined|(?:i )?prefer not to \w+|no (?:answer|response|opinion)|not (?:applicable|answered|asked|stated|ascertained)|does not apply|inapplicable|unknown|missing|skipped|weiß nicht|keine angabe|ne sait pas|no sabe)$/;

let ladders: Map<string, number>[] | undefined;

function rungs(ladder: string): Map<string, number> {
  return new Map(ladder.split(",").flatMap((rung, k) => rung.split("|").map((words) => [words.trim(), k] as const)));
}

function allLadders(): Map<string, number>[] {
  ladders ??= LADDERS.map(rungs);
  return ladders;
}

let strengths: [words: string, strength: number][] | undefined;
const BARE = 6;

/** Splits "agree a little" into its quality and a strength, which is negative where the quality is denied. */
function graded(text: string): { quality: string; strength: number } {
  strengths ??= [
    ...[...rungs(GRADES)].map(([words, k]): [string, number] => [words, k + 1]),
    ...[...rungs(DENIALS)].map(([words, k]): [string, number] => [words, -3 * (k + 1)]),
  ].sort((a, b) => b[0].length - a[0].length);
  for (const [words, strength] of strengths) {
    if (`${text} `.startsWith(`${words} `)) return { quality: text.slice(words.length).trim(), strength };
    if (text.endsWith(` ${words}`)) {
      return { quality: text.slice(0, -words.length - 1).replace(strength < 0 ? /^not / : /^$/, ""), strength };
    }
  }
  return { quality: text, strength: BARE };
}

function isOpposite(low: string, high: string): boolean {
  return low.replace(NEGATING, "") === high || OPPOSITES.test(`${low} ${high}`);
}

/** Scores grades of one quality, or of a quality and its opposite. */
function gradedScores(texts: string[]): number[] | undefined {
  const parts = texts.map((text) => (MIDDLE.test(text) ? { quality: "", strength: 0 } : graded(text)));
  const qualities = [...new Set(parts.map(({ quality }) => quality).filter(Boolean))];
  const lower = qualities.find((low, k) => qualities.length === 2 && isOpposite(low, qualities[1 - k]));
  if (qualities.length > 1 && lower === undefined) return undefined;
  // "Married" and "not married" are no scale.
  if (!qualities.includes("agree") && parts.every(({ strength }) => Math.abs(strength) === BARE)) return undefined;
  // On a one-sided scale, questionnaires differ on whether "neutral" stands above "slightly".
  const has = (wanted: number) => parts.some(({ strength }) => strength === wanted);
  if (lower === undefined && has(0) && has(1) && parts.some(({ strength }) => strength < 0)) return undefined;
  // A sample may hold one side only.
  const negative = lower ?? qualities.find((quality) => /^(?:disagree|dissatisfied)$/.test(quality));
  return parts.map(({ quality, strength }) => (quality === negative ? -strength : strength));
}

/** Drops the words that end every label, as in "no pain", "mild pain" and "never true", "often true". */
function withoutSubject(texts: string[]): string[] {
  const ending = texts[0].slice(texts[0].lastIndexOf(" "));
  if (ending[0] !== " " || texts[0].length > 100 || !texts.every((text) => text.endsWith(ending))) return texts;
  return withoutSubject(texts.map((text) => text.slice(0, -ending.length)));
}

/** Each way to score all of these labels as one scale. Higher is more. */
export function wordScores(labels: readonly string[]): number[][] {
  const texts = labels.map((label) => plain(label));
  const scores = [texts, withoutSubject(texts)].flatMap((words) =>
    allLadders()
      .filter((ladder) => words.every((text) => ladder.has(text)))
      .map((ladder) => words.map((text) => ladder.get(text) as number)),
  );
  const grades = gradedScores(texts);
  return grades ? [...scores, grades] : scores;
}

/** Where a label stands on a scale whose other points are numbers. */
export function anchorOf(label: string): "low" | "middle" | "high" | undefined {
  const text = plain(label);
  if (MIDDLE.test(text)) return /sure|certain/.test(text) ? undefined : "middle";
  const { quality, strength } = graded(text);
  if (strength < -BARE || /^(?:no [a-z]+(?: at all)?|lowest)$/.test(text)) return "low";
  if (/^(?:highest|(?:complete|extreme) [a-z]+|worst.* pain.*)$/.test(text)) return "high";
  if (strength > BARE || /^(?:dis)?agree$/.test(text)) {
    return /^(?:dis(?:agree|satisf|like)|un|in(?:accurate|frequent)|bad|poor|low|little|rarely)/.test(quality)
      ? "low"
      : "high";
  }
  for (const ladder of allLadders()) {
    const place = (ladder.get(text) ?? Number.NaN) / Math.max(...ladder.values());
    if (place <= 0.25 || place > 0.85) return place < 0.5 ? "low" : "high";
  }
  return undefined;
}

/** Whether a label such as "Don't know" or "9 = Refused" declines the question. */
export function isNoAnswer(label: string): boolean {
  return label.length < 40 && NO_ANSWER.test(plain(label).replace(/^\d+ /, ""));
}
