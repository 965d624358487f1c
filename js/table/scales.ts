// The words of answer scales, and where each stands.

/** Lower case, without accents or punctuation: "Don't know." is "don t know". */
function plain(label: string): string {
  return label
    .normalize("NFD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[\s!-/:-@[-`‘’–—]+/g, " ")
    .trim();
}

/** Fixed wordings, lowest first. Commas part the rungs, and bars the wordings that share one. */
const LADDERS = [
  // Frequency
  "never|none of the time|not at all|at no time, almost never|hardly ever|very rarely|very seldom|never or very rarely true," +
    "rarely|seldom|infrequently|not often|a little of the time|rarely or none of the time|rarely true|never true," +
    "occasionally|once in a while|from time to time|some or a little of the time," +
    "sometimes|some of the time|sometimes true|occasionally or a moderate amount of time, about half the time|half the time," +
    "fairly often|quite often|a good bit of the time|regularly, often|frequently|often true, usually|most of the time|mostly," +
    "very often|very frequently, almost always|nearly always|most or all of the time|very often or always true," +
    "always|all of the time|all the time|every time|constantly|always true",
  "not at all, several days, more than half the days|over half the days, nearly every day",
  "never, less than once a year, yearly|annually|once a year, a few times a year|several times a year," +
    "less than monthly|less than once a month|monthly or less, monthly|once a month," +
    "a few times a month|several times a month, less than once a week, weekly|once a week," +
    "a few times a week|several times a week|more than once a week, almost daily|most days|almost every day," +
    "daily|every day|once a day|daily or almost daily, several times a day|more than once a day",
  // Amount, severity and quality
  "none|not at all|nothing, very little|hardly any, little|a little|a few, some|somewhat, a moderate amount|a fair amount," +
    "quite a bit|quite a lot, much|a lot|many, very much|a great deal, all",
  "none|absent|normal, minimal|very mild|trace, mild|slight, moderate, moderately severe|marked, severe, very severe," +
    "extreme|extremely severe|profound|critical",
  "none, very low, low, below average, medium|moderate|middle|mid|average|intermediate|normal, above average, high, very high",
  "terrible|awful, very poor|very bad, poor|bad, below average, fair|average|acceptable|ok|okay|neutral|satisfactory," +
    "above average, good, very good, excellent|outstanding",
  // German, French and Spanish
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
];

/** Words that grade a quality, weakest first. The empty one is the bare quality: "agree", "satisfied". */
const GRADES =
  "slightly|a little|a little bit|a bit|mildly, somewhat|tend to|rather|partly|partially|probably, fairly, moderately," +
  "mostly|quite|quite a bit|quite a lot|largely,, very|strongly|much|a lot|highly, very much|very strongly|a great deal," +
  "extremely|completely|totally|definitely|entirely|absolutely|fully";
const DENIALS = "not very|not so|not too|not really|not that|hardly, not, not at all";
const MIDDLE = /^(?:neutral|undecided|uncertain|unsure|not sure|(?:about )?the same|no change|unchanged|neither\b.*)$/;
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

/** Each way to score all of these labels as one scale. Higher is more. */
export function wordScores(labels: readonly string[]): number[][] {
  const texts = labels.map(plain);
  const fitting = allLadders().filter((ladder) => texts.every((text) => ladder.has(text)));
  const scores = fitting.map((ladder) => texts.map((text) => ladder.get(text) as number));
  const grades = gradedScores(texts);
  return grades ? [...scores, grades] : scores;
}

/** Where a label stands on a scale whose other points are numbers. */
export function anchorOf(label: string): "low" | "middle" | "high" | undefined {
  const text = plain(label);
  if (MIDDLE.test(text)) return /sure|certain/.test(text) ? undefined : "middle";
  const { quality, strength } = graded(text);
  if (strength < -BARE) return "low";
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
