import { plainCopy } from "../../model/plain.js";
import { openMeasure, setLayout } from "../../state/actions.js";
import type { MeasuresStore } from "../../state/store.js";
import type { ChartAttributes } from "./attributes.js";
import { applied, changeType, NO_FIELDS } from "./change-type.js";
import { KINDS, optionsOf, typeOf } from "./kinds/index.js";
import { isNumeric } from "./kinds/kind.js";
import { measureOf, measureOption } from "./measure.js";
import type { ChartOptions, OptionChanges, OptionName } from "./options.js";
import {
  declarationsOf,
  isUsable,
  MAX_EDITS,
  readSavedEdits,
  type Edit,
  type SavedEdits,
} from "./saved-edits.js";

/** Each of these can name the measure, so a change of one by the page outdates the edits of all. */
const namesMeasure = (name: OptionName): boolean => declarationsOf(name).some(({ isMeasure }) => isMeasure);

export const OPTION_NAMES = [
  ...new Set(Object.values(KINDS).flatMap(({ options }) => Object.keys(options))),
] as OptionName[];
const MEASURE_NAMES = OPTION_NAMES.filter(namesMeasure);

const valuesOf = (edits: Edit[]): ChartOptions =>
  Object.fromEntries(edits.map(({ name, value }) => [name, value ?? undefined]));

/** A chart's options in force: what the user changed, which is kept in the view, laid over the attributes. */
export class ChartEdits {
  readonly options: ChartOptions;
  /** The edits that hold now. */
  readonly inForce: Edit[];
  /** The names of edits that were left out, as when a field is no longer in the catalog. */
  readonly unusable: string[];
  readonly isOnDetour: boolean;
  private readonly attributes: ChartOptions;
  private readonly saved: SavedEdits;
  private readonly detourBasis: string;

  constructor(
    private readonly chart: ChartAttributes,
    private readonly store: MeasuresStore,
    private readonly layoutName: string,
  ) {
    const { fields, layouts } = store.state;
    this.attributes = Object.fromEntries(
      (["type", "filters", ...OPTION_NAMES] as const).map((name) => [name, chart[name]]),
    );
    this.saved = readSavedEdits(layouts[layoutName]);
    const current = fields ? this.saved.edits.filter((edit) => this.isCurrent(edit)) : [];
    const usable = current.filter((edit) => isUsable(edit, fields!));
    const general = usable.filter(({ measure }) => measure === undefined);
    const withGeneral = { ...this.attributes, ...valuesOf(general) };
    this.detourBasis = JSON.stringify([chart.type, this.basisOf("field"), this.referenceIn(withGeneral)]);
    const detour = this.saved.detour.filter(
      (edit) => fields && edit.basis === this.detourBasis && isUsable(edit, fields),
    );
    const measure = this.referenceIn({ ...withGeneral, ...valuesOf(detour) });
    const ofMeasure = usable.filter((edit) => edit.measure !== undefined && edit.measure === measure);
    this.inForce = [...general, ...ofMeasure, ...detour];
    this.options = { ...this.attributes, ...valuesOf(this.inForce) };
    this.unusable = [...new Set(current.filter((edit) => !usable.includes(edit)).map(({ name }) => name))];
    this.isOnDetour = detour.length > 0;
  }

  edit(asked: OptionChanges): void {
    const given = this.withSelection(this.withFields(plainCopy(asked)));
    const detour = this.isOnDetour ? this.saved.detour : [];
    // A change of what the detour changed makes it the chart's own.
    const endsDetour = detour.some(({ name }) => given[name] !== undefined);
    const kept = endsDetour ? Object.fromEntries(detour.map(({ name, value }) => [name, value])) : {};
    const changes: OptionChanges = { ...kept, ...given };
    const measure = this.referenceIn(applied(this.options, changes));
    const names = Object.keys(changes) as OptionName[];
    const added = names.map((name): Edit => {
      const isPerMeasure = declarationsOf(name).some((option) => option.isPerMeasure);
      const value = changes[name];
      return { name, value, basis: this.basisOf(name), measure: isPerMeasure ? measure : undefined };
    });
    const isReplaced = (edit: Edit): boolean =>
      names.includes(edit.name) && (edit.measure === undefined || edit.measure === measure);
    const changed = names.filter((name) => (changes[name] ?? undefined) !== this.options[name]);
    const declared = optionsOf(this.options);
    const isOutdated = ({ name }: Edit): boolean =>
      Boolean(
        (declared[name] ?? declarationsOf(name)[0])?.dependsOn?.some((other) => changed.includes(other)),
      );
    const others = this.saved.edits.filter((edit) => !isReplaced(edit) && !isOutdated(edit));
    // What only says again what the page says needs no keeping.
    const differing = added.filter(({ name, value }) => value !== (this.attributes[name] ?? null));
    this.save({ edits: [...others, ...differing], detour: endsDetour ? [] : detour });
  }

  /** Null goes back. */
  takeDetour(changes: OptionChanges | null): void {
    const added = Object.entries(plainCopy(changes ?? {})).map(
      ([name, value]) => ({ name, value, basis: this.detourBasis }) as Edit,
    );
    const earlier = changes && this.isOnDetour ? this.saved.detour : [];
    this.save({ edits: this.saved.edits, detour: [...earlier, ...added] });
  }

  /** Goes back to the page's own setting of these options, or of all. */
  reset(names?: OptionName[]): void {
    const { edits, detour } = this.saved;
    const isKept = (edit: Edit): boolean =>
      Boolean(names && !(names.includes(edit.name) && this.inForce.includes(edit)));
    this.save({ edits: edits.filter(isKept), detour: detour.filter(isKept) });
  }

  /** Drops the edits that the page has overruled, so that they do not come back with its earlier setting. */
  prune(): void {
    const { edits, detour } = this.saved;
    const kept = {
      edits: edits.filter((edit) => this.isCurrent(edit)),
      detour: this.isOnDetour ? detour : [],
    };
    if (kept.edits.length < edits.length || kept.detour.length < detour.length) this.save(kept);
  }

  /** A change of type brings the fields that the new type needs. With it, `field` names the measure for any type. */
  private withFields(changes: OptionChanges): OptionChanges {
    const { state } = this.store;
    const { type, field, ...others } = changes;
    const namesFields = [...MEASURE_NAMES, "viewBy"].some((name) => name in others);
    if (!type || namesFields || !state.fields) return changes;
    const from: ChartOptions =
      field === undefined ? this.options : applied(this.options, { ...NO_FIELDS, type: "histogram", field });
    return { ...changeType(from, typeOf({ type }), state), ...others };
  }

  /** A chart that selects its measure hands it to the provider, and goes on following that. */
  private withSelection(changes: OptionChanges): OptionChanges {
    const { state } = this.store;
    if (!this.chart.selectsMeasure) return changes;
    const next = applied(this.options, changes);
    const [name, option] = measureOption(next) ?? [];
    const key = name && name in changes && option!.takes === "field" && measureOf(next, state);
    if (!key || !isNumeric(state.fields!, key)) return changes;
    openMeasure(this.store, key);
    return { ...changes, [name]: null };
  }

  private isCurrent({ name, basis }: Edit): boolean {
    return basis === this.basisOf(name);
  }

  private basisOf(name: OptionName): string | undefined {
    const names = MEASURE_NAMES.includes(name) ? MEASURE_NAMES : [name];
    const set = names.filter((one) => Object.hasOwn(this.attributes, one) && this.attributes[one] != null);
    return set.length ? JSON.stringify(set.map((one) => this.attributes[one])) : undefined;
  }

  private referenceIn(options: ChartOptions): string {
    const { state } = this.store;
    const key = measureOf(options, state);
    return key ? state.fields!.fieldOf(key).reference : "";
  }

  private save({ edits, detour }: SavedEdits): void {
    const layout = { edits: edits.slice(-MAX_EDITS), detour };
    setLayout(this.store, this.layoutName, edits.length + detour.length ? plainCopy(layout) : undefined);
  }
}
