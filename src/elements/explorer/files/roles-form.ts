import { html, type TemplateResult } from "lit";
import { checkRoles, type FieldRoles, type Role } from "../../../source/flat/options.js";
import { openEditor, type Change } from "../../../ui/editors/editor.js";
import type { MeasuresElement } from "../../../ui/measures-element.js";
import { asChoices, choice } from "./choice.js";
import type { OpenedTable } from "./opened-table.js";
import { ResultValues } from "./result-values.js";
import { headingsOf, MAIN_ROLES, PART_ROLES, ROLE_NAMES, VALUE_ROLES } from "./roles.js";

const rolesIn = (group: object): Role[] => Object.keys(group) as Role[];
const labelOf = (given: FieldRoles[Role]): string => headingsOf(given).join(" + ");

/** Asks which column plays which role, starting from those that the table has now. */
export function openRolesForm(host: MeasuresElement, anchor: Element, table: OpenedTable): void {
  const { t } = host;
  const { reading } = table;
  const { headings, fields: found = {} } = table.info!;
  const roles: FieldRoles = { ...found, ...(reading.fields !== "auto" && reading.fields) };
  const columns = new Map(Object.entries(reading.columns ?? {}));
  const valuesOf = (heading: string): ResultValues | undefined =>
    heading ? new ResultValues(host, heading, columns.get(heading)) : undefined;
  let result = valuesOf(labelOf(roles.result));
  let listing: Promise<boolean> | undefined;

  function listValues(): void {
    listing = result?.list().then(() => {
      listing = undefined;
      editor.update();
      return true;
    });
  }

  function assign(role: Role, label: string): void {
    // A role that the file brings is taken away by naming no column for it.
    roles[role] = label === labelOf(found[role]) ? found[role] : label;
    if (role !== "result") return;
    result = valuesOf(label);
    listValues();
  }

  function renderRoles(group: object, change: Change): TemplateResult {
    return html`<div class="choices">
      ${rolesIn(group).map((role) => {
        const names = [...new Set([labelOf(found[role]), ...headings])].filter(Boolean);
        const onChange = change((label: string) => assign(role, label));
        return choice(
          t(ROLE_NAMES[role]),
          labelOf(roles[role]),
          [["", t("None")], ...asChoices(names)],
          onChange,
        );
      })}
    </div>`;
  }

  const renderSection = (title: string, group: object, change: Change): TemplateResult =>
    html`<details ?open=${rolesIn(group).some((role) => found[role])}>
      <summary>${title}</summary>
      ${renderRoles(group, change)}
    </details>`;

  const editor = openEditor(host, anchor, {
    title: t("Which column is which"),
    modal: true,
    body: (change) => [
      renderRoles(MAIN_ROLES, change),
      listing ? "" : result?.render(change),
      renderSection(t("Parts and processes"), PART_ROLES, change),
      renderSection(t("One value per row"), VALUE_ROLES, change),
    ],
    pending: () => listing,
    apply() {
      checkRoles(roles);
      const options = result?.options();
      const all = new Map(columns);
      // A list of passing values would keep the former result a column of verdicts.
      const former = labelOf(found.result);
      if (all.has(former)) all.set(former, { ...all.get(former), pass: undefined, fail: undefined });
      if (options) all.set(result!.heading, options);
      table.correct({ ...reading, fields: roles, columns: all.size ? Object.fromEntries(all) : undefined });
    },
    aside: {
      label: t("Guess again"),
      action: () => table.correct({ ...reading, fields: "auto", columns: undefined }),
    },
  });
}
