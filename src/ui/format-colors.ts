// The colours of a number format are mostly chosen for a white page. This gives each a counterpart for a dark one.
import type { FormattedNumber } from "../model/number-format.js";
import { tone } from "./theme.js";

type FormatColors = Pick<FormattedNumber, "color" | "backgroundColor">;

/** A fill that is lighter than this is a tint of white, and glares on a dark page. */
const PALE = 0.7;
/** The lightness of such a fill on a dark page, and the least of the text there. */
const DARK_FILL = 0.17;
const LIGHT_TEXT = 0.75;

/** Red, green and blue from 0 to 1, for `#rgb` or `#rrggbb` with or without an alpha. */
function channelsOf(hex: string): number[] {
  const digits = hex.length < 7 ? hex.replace(/\w/g, "$&$&") : hex;
  return [1, 3, 5].map((start) => parseInt(digits.slice(start, start + 2), 16) / 255);
}

/** As in HSL. */
function lightnessOf(hex: string): number {
  const channels = channelsOf(hex);
  return (Math.min(...channels) + Math.max(...channels)) / 2;
}

/** The same hue at another lightness, with this share of its HSL saturation. */
function shade(hex: string, lightness: number, saturation = 1): string {
  const own = lightnessOf(hex);
  const reach = (level: number): number => Math.min(level, 1 - level);
  const scale = reach(own) && (saturation * reach(lightness)) / reach(own);
  return `rgb(${channelsOf(hex).map((channel) => Math.round(255 * (lightness + (channel - own) * scale)))})`;
}

/** Black or white, by the fill's luma (Rec. 601). */
function textOn(fill: string): string {
  const [red, green, blue] = channelsOf(fill);
  return 0.299 * red + 0.587 * green + 0.114 * blue > 0.45 ? "#000" : "#fff";
}

function onDarkPage({ color, backgroundColor }: FormatColors): FormatColors {
  const isStrong = backgroundColor && lightnessOf(backgroundColor) <= PALE;
  if (isStrong) return { color: color ?? textOn(backgroundColor), backgroundColor };
  return {
    color: color && shade(color, Math.max(lightnessOf(color), LIGHT_TEXT)),
    backgroundColor: backgroundColor && shade(backgroundColor, DARK_FILL, 0.5),
  };
}

/** CSS colours that are the format's own on a light page, and keep its hues on a dark one. */
export function schemeColors(light: FormatColors): FormatColors {
  const dark = onDarkPage(light);
  return {
    color: dark.color && tone(light.color ?? "currentcolor", dark.color).cssText,
    backgroundColor: dark.backgroundColor && tone(light.backgroundColor!, dark.backgroundColor).cssText,
  };
}
