// How a kind of chart declares its options. The editor, the check of saved edits and the notice of unused
// attributes are all made from these declarations.
import type { Field } from "../../model/field.js";
import type { Figure } from "../../ui/chart/figure.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import type { ChartAttributes } from "./attributes.js";

export type OptionName = Exclude<keyof ChartAttributes, keyof MeasuresElement>;

/** The options in force: the user's edits laid over the attributes. They are as given, and kinds check them. */
export type ChartOptions = Partial<Pick<ChartAttributes, OptionName>>;

/** Null takes an option away, even where an attribute sets it. Undefined leaves it as it is. */
export type OptionChanges = { [Name in OptionName]?: ChartOptions[Name] | null };

interface Described {
  /** A phrase. */
  label: string;
  /** A phrase for what holds while it is not set, such as "None" or "Automatic". */
  unset?: string;
  /** It stands in the editor's bar, and not only among all the options. Two or three fit. */
  isMain?: boolean;
  /** It names the chart's measure, which a change of type keeps. The first such option that is set counts. */
  isMeasure?: boolean;
  /** An edit holds only for the measure that it was made on, as limits and excluded points must. */
  isPerMeasure?: boolean;
  /** An edit of it is dropped when the user changes one of these. */
  dependsOn?: OptionName[];
  /** Whether the editor offers it. By default it does. */
  isOffered?(chart: ChartOptions, figure?: Figure): boolean;
  /** Its numbers are values on this axis, and are typed as the axis writes them. */
  onAxis?: "x" | "y";
}

export type ChartOption = Described &
  (
    | { takes: "field" | "fields"; accepts(field: Field): boolean }
    /** The measures and attributes of an execution. */
    | { takes: "measures" | "attributes"; most?: number }
    /** Each value has a phrase. `choices` is a set of them, and all of them while it is not set. */
    | { takes: "choice" | "choices"; values: Record<string, string> }
    | { takes: "number"; min?: number; isWhole?: boolean }
    | { takes: "date" | "flag" | "range" }
    /** One value that is either of the two, such as a field or a date to compare by. */
    | { takes: "field or date"; accepts(field: Field): boolean }
    /** JSON that the chart's marks and actions set. The editor can only clear it. */
    | { takes: "data" }
    /** Only the page sets it: no edit or link reaches it. */
    | { takes: "attribute" }
  );

export type OptionTable = Partial<Record<OptionName, ChartOption>>;

export const optionsIn = (table: OptionTable): [OptionName, ChartOption][] =>
  Object.entries(table) as [OptionName, ChartOption][];

export const isSet = (value: unknown): boolean =>
  Array.isArray(value) ? value.length > 0 : value != null && value !== "" && value !== false;

export const isDate = (value: unknown): value is string =>
  typeof value === "string" && /^\d{4}-\d\d-\d\d/.test(value);

export const attributeName = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** `#40`, where a stage starts at the 40th value. */
export const isPosition = (value: unknown): value is string =>
  typeof value === "string" && /^#\d/.test(value);
