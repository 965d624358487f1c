// Tells the legacy encodings of Cyrillic, Chinese, Japanese and Korean text apart. Loaded on demand.
// Most bytes decode in several of them, but only in the right one to the characters that are in daily use.

/** Frequent in running text, or in the names of columns and their answers. */
const HANZI =
  "的一是不了人我在有他这中大来上国个到说们为子和你地出道也时年得就那要下以生会自着去之过家学对可里后小么心多天而能好都然没日于起还发成事只作当想看文无开手十用主行方又如前所本见经头面公同三已老从动两长" +
  "性别龄男女否姓名号编身高体重收入分数量组类型级省市区北京海南东西血压度意满非常总平均值业工教育婚";
const HANGUL =
  "이다의는에을를하가고지한로기사은서도리자대어인아시수정나일그부상적전구제주보여해장있라소원성국들만게동과학" +
  "별남녀연령키몸무체중득점역울산경번호명름예니오매우통렇않음결혼직업교육신나혈압군월년총합평균값";

const share = (items: string[], weight: (item: string) => number) =>
  items.reduce((sum, item) => sum + weight(item), 0) / Math.max(1, items.length);

/** The characters of a range of two-byte codes: the first level of a national standard. */
function level(encoding: string, first: number, last: number, trail: number): Set<string> {
  const decoder = new TextDecoder(encoding);
  const found = new Set<string>();
  for (let lead = first; lead <= last; lead++) {
    for (let byte = trail; byte < 0xff; byte++) found.add(decoder.decode(Uint8Array.of(lead, byte)));
  }
  return found;
}

/** Scores text from 0 to 1: full marks for frequent characters, and most for others of the first level. */
function byCharacters(text: string, frequent: (char: string) => boolean, usual: Set<string>): number {
  const letters = text.match(/[^\0-\x7f\u3000-\u303f\uff01-\uff5e]/g) ?? [];
  return share(letters, (char) => (frequent(char) ? 1 : usual.has(char) ? 0.7 : 0));
}

/** Real words have one case or a capital, and vowels among their consonants. */
function byWords(text: string): number {
  const words = text.match(/[^\0-@[-`{-\x7f\xa0«»–—№…°]+/g) ?? [];
  const weighted = words.flatMap((word) => new Array<string>(Math.min(word.length, 8)).fill(word));
  return share(weighted, (word) => {
    if (!/^(?:\p{Lu}?\p{Ll}+)+$|^\p{Lu}+$/u.test(word.slice(0, 30)) || /\P{Script=Cyrillic}/u.test(word)) return 0;
    if (/[^аеёиоуыэюяіїє]{5}|^[ъыь]/i.test(word) || /\p{Ll}\p{Lu}.?$|^.\p{Lu}\p{Ll}/u.test(word)) return 0.1;
    return word.length > 2 && /^\p{Lu}?\p{Ll}+$/u.test(word) && /[аеиоуыяі]/i.test(word) ? 0.9 : 0.65;
  });
}

const isKana = (char: string) => /[\u3041-\u30fc]/.test(char);

const SCORES: Record<string, (text: string) => number> = {
  "windows-1251": byWords,
  // Its small letters are the capitals of Windows-1251, which is far more common.
  "koi8-r": (text) => 0.71 * byWords(text),
  shift_jis: (text) =>
    byCharacters(text, (char) => isKana(char) || HANZI.includes(char), level("shift_jis", 0x88, 0x98, 0x40)),
  gbk: (text) => byCharacters(text, (char) => HANZI.includes(char), level("gbk", 0xb0, 0xd7, 0xa1)),
  "euc-kr": (text) => byCharacters(text, (char) => HANGUL.includes(char), level("euc-kr", 0xb0, 0xc8, 0xa1)),
  "euc-jp": (text) =>
    byCharacters(text, (char) => isKana(char) || HANZI.includes(char), level("euc-jp", 0xb0, 0xcf, 0xa1)),
  big5: (text) => byCharacters(text, (char) => HANZI.includes(char), level("big5", 0xa4, 0xc6, 0x40)),
};

/** Below this, the text is in none of them. */
const LEAST_SCORE = 0.62;

/** The encodings that the sample could be in, the likeliest first. */
export function likelyEncodings(sample: Uint8Array): string[] {
  const scored = Object.entries(SCORES).map(([encoding, score]) => {
    try {
      return { encoding, score: score(new TextDecoder(encoding, { fatal: true }).decode(sample)) };
    } catch {
      return { encoding, score: 0 };
    }
  });
  return scored
    .filter(({ score }) => score >= LEAST_SCORE)
    .sort((a, b) => b.score - a.score)
    .map(({ encoding }) => encoding);
}
