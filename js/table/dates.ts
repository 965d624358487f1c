// Dates and times as ISO text, from the counts in which files keep them. No time zone is ever applied.

export const DAY = 86_400_000;

/** Milliseconds since 1970, without the time of day if that is midnight. A count that is no date stays a number. */
export function dateText(milliseconds: number): string | number {
  const text = new Date(Math.round(milliseconds)).toJSON();
  return text?.replace(/T00:00:00\.000Z$|(?:\.000)?Z$/, "") ?? milliseconds;
}

/** A time of day or a duration, whose hours may pass 24. */
export function timeText(milliseconds: number): string {
  const size = Math.round(Math.abs(milliseconds));
  const hours = String(Math.floor(size / 3_600_000)).padStart(2, "0");
  const rest = new Date(size % 3_600_000).toJSON()?.slice(13, 23).replace(".000", "") ?? "";
  return `${milliseconds < 0 ? "-" : ""}${hours}${rest}`;
}
