// Excel keeps a date as a count of days, which only the cell's number format tells from a measurement.

import { DAY, dateText, timeText } from "../../table/dates.ts";
import type { Field } from "../grid.ts";

export type Style = "number" | "date" | "duration";

/** `code` is absent for the formats that are built in. Those from 27 to 36 and 50 to 58 are East Asian dates. */
export function styleOf(id: number, code: string | undefined): Style {
  if (code === undefined) {
    if (id === 46) return "duration";
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || id === 45 || id === 47 || (id >= 50 && id <= 58)
      ? "date"
      : "number";
  }
  const bare = code.slice(0, 255).replace(/"[^"]*"|[\\_*]./g, "");
  if (/\[(?:h+|m+|s+)\]/i.test(bare)) return "duration";
  const symbols = bare.replace(/\[[^\]]*\]|general|standard|s\.0+/gi, "").split(";")[0];
  return /[dmyhs]/i.test(symbols) && !/[0#?]/.test(symbols) ? "date" : "number";
}

export function styled(value: number, style: Style | undefined, from1904: boolean): Field {
  if (style === undefined || style === "number" || !(Math.abs(value) < 3e6)) return value;
  if (style === "duration" || (value >= 0 && value < 1)) return timeText(value * DAY);
  return dateText((value - (from1904 ? 24_107 : 25_569)) * DAY);
}
