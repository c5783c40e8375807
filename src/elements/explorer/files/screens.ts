// What the explorer shows of its files: the drop zone, the controls in the top bar, and a failure to read.
import { html, type TemplateResult } from "lit";
import type { Role } from "../../../source/flat/options.js";
import { button } from "../../../ui/controls/form.js";
import { openMenu } from "../../../ui/controls/index.js";
import { icon } from "../../../ui/icons.js";
import type { MeasuresElement } from "../../../ui/measures-element.js";
import { opener } from "../opener.js";
import { openColumnsForm } from "./columns-form.js";
import type { FileChooser } from "./file-chooser.js";
import { openFormatForm } from "./format-form.js";
import type { OpenedTable } from "./opened-table.js";
import { GUESSED } from "./reading.js";
import { openRolesForm } from "./roles-form.js";
import { headingsOf, ROLE_NAMES } from "./roles.js";

/** Without these the figures mean something else, so their absence is stated too. */
const ALWAYS_STATED: Role[] = ["identifier", "timestamp", "result"];

export function renderDropZone({ t }: MeasuresElement, chooser: FileChooser): TemplateResult {
  return html`<div class="drop-zone" part="drop-zone">
    ${icon("file")}
    <h2>${t("Drop test data here")}</h2>
    <p class="muted">
      ${t("Files or a folder: CSV, Excel, JSON, Parquet, STDF, OpenHTF, TestStand or Q-DAS, also in a zip.")}
    </p>
    <div class="buttons">
      ${button(t("Choose files"), chooser.chooseFiles, "primary")}
      ${button(t("Choose a folder"), chooser.chooseFolder)}
      <slot name="start"></slot>
    </div>
    <p class="muted">${t("They are read in this browser, and are not sent anywhere.")}</p>
  </div>`;
}

export function renderFailure(
  host: MeasuresElement,
  table: OpenedTable,
  chooser: FileChooser,
): TemplateResult {
  const { t } = host;
  const store = host.store!;
  const { code, message } = store.state.error!;
  const { lastGood } = table;
  const isGuessed = JSON.stringify(table.reading) === JSON.stringify(GUESSED);
  return html`<div class="drop-zone failed" part="state">
    ${icon("warning")}
    <h2>${t("The data could not be read")}</h2>
    <p role="alert">${message}</p>
    <div class="buttons">
      ${lastGood ? button(t("Undo the change"), () => table.correct(lastGood), "primary") : ""}
      ${!lastGood && !isGuessed ? button(t("Guess again"), () => table.correct(GUESSED), "primary") : ""}
      ${code.startsWith("BAD_") ? "" : button(t("Retry"), () => store.retry())}
      ${table.info ? opener(`${t("Which column is which")}…`, (anchor) => openRolesForm(host, anchor, table)) : ""}
      ${opener(`${t("How the file is written")}…`, (anchor) => openFormatForm(host, anchor, table))}
      ${button(t("Choose files"), chooser.chooseFiles)}
    </div>
  </div>`;
}

function renderRoles(host: MeasuresElement, table: OpenedTable): TemplateResult {
  const { t } = host;
  const { fields = {} } = table.info!;
  const columns = new Map(Object.entries(table.lastGood?.columns ?? {}));
  const roles = (Object.keys(ROLE_NAMES) as Role[]).filter(
    (role) => fields[role] || ALWAYS_STATED.includes(role),
  );
  const stated = roles.map((role) => {
    const name = headingsOf(fields[role]).join(" + ");
    const pass = role === "result" && columns.get(name)?.pass;
    const column = pass ? t("{name} ({values} passes)", { name, values: [pass].flat().join(", ") }) : name;
    return html` <span>${t(ROLE_NAMES[role])} <b>${column || t("None")}</b></span>`;
  });
  return html`<button
    type="button"
    class="button quiet roles"
    part="roles"
    aria-haspopup="dialog"
    title=${t("Which column is which")}
    @click=${(event: Event) => openRolesForm(host, event.currentTarget as Element, table)}
  >
    <span class="clip">${stated}</span>
  </button>`;
}

/** The Data menu, and the roles that the columns have. */
export function renderTableControls(
  host: MeasuresElement,
  table: OpenedTable,
  chooser: FileChooser,
): unknown {
  const { t } = host;
  if (!table.isChangeable) return "";
  const open = (event: Event): void => {
    const anchor = event.currentTarget as Element;
    const form = (title: string, openForm: typeof openRolesForm, disabled = !table.info) => ({
      label: `${title}…`,
      disabled,
      action: () => openForm(host, anchor, table),
    });
    const entries = [
      form(t("Which column is which"), openRolesForm),
      form(t("Types, units and limits"), openColumnsForm),
      form(t("How the file is written"), openFormatForm, false),
      "separator" as const,
      { label: `${t("Choose files")}…`, action: chooser.chooseFiles },
      { label: `${t("Choose a folder")}…`, action: chooser.chooseFolder },
    ];
    openMenu(anchor, entries, { label: t("Data") });
  };
  return html`<button type="button" class="button select" aria-haspopup="menu" @click=${open}>
      ${t("Data")}${icon("down")}
    </button>
    ${table.info ? renderRoles(host, table) : ""}`;
}

/** Leads to the form where nothing in a table says yet which units failed. */
export function renderResultHint(host: MeasuresElement, table: OpenedTable): unknown {
  const { t } = host;
  const { catalog } = host.store!.state.fields!;
  const isUnjudged = catalog.processes.every(({ id }) => catalog.absent_fields?.includes(`${id}.result`));
  if (!table.isChangeable || !table.info || !isUnjudged) return "";
  return html`<div class="hint">
    <span>${t("No column is marked as the result.")}</span>
    ${opener(`${t("Which column is which")}…`, (anchor) => openRolesForm(host, anchor, table))}
  </div>`;
}
