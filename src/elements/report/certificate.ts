import { html, type TemplateResult } from "lit";
import type { UnitRef, Verdict } from "../../model/cell.js";
import { limitsLabel, valueLabel, VERDICT_NAMES } from "../../ui/cells/index.js";
import { statusTone } from "../../ui/cells/value.js";
import { calculationLines } from "../../ui/formula/wording.js";
import { shortList } from "../../ui/editors/operators.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { trialLines } from "../../ui/trial/index.js";
import { isChartable } from "../chart/kinds/common-options.js";
import type { Member, Reading, Step } from "./findings.js";
import { cut, type Sheet } from "./sheet.js";

/** One row of the table. The certificate's verdict is made from these, so it cannot disagree with them. */
interface Line {
  level?: "unit" | "step";
  /** The first names the row. One that is alone or last spans the columns up to the attempt. */
  cells: string[];
  attempt?: string;
  verdict?: Verdict | null;
  /** What is missing here, which bars a pass. */
  gap?: string | false;
}

const joined = (...texts: unknown[]): string => texts.filter(Boolean).join(" · ");

function attemptText(
  { t }: MeasuresElement,
  attempt: number,
  earlier: { verdict: Verdict | null }[],
): string {
  const failed = earlier.filter(({ verdict }) => verdict === "FAIL").length;
  return earlier.length
    ? `${attempt} (${t("{n} earlier, {failed} failed", { n: earlier.length, failed })})`
    : `${attempt}`;
}

function readingLine(host: MeasuresElement, { field, value, earlier }: Reading): Line {
  const { t } = host;
  if (!value) return { cells: [field.name], gap: t("no value") };
  const { style, verdict, lsl, usl } = value;
  // The address of a file may hold a key to it.
  const label = isChartable(field)
    ? valueLabel(host, value.value, { type: field.type, style })
    : t("Recorded");
  const text = style.kind === "verdict" ? "" : label;
  return {
    cells: [
      field.name,
      cut(text),
      joined(limitsLabel(host, value, style), field.dataset!.trial && t("Trial limits")),
    ],
    attempt: attemptText(host, value.attempt, earlier),
    verdict,
    gap: !verdict && (lsl ?? usl) !== undefined && t("not judged"),
  };
}

function memberLines(host: MeasuresElement, member: Member): Line[] {
  const { t, formatter } = host;
  const fields = host.store!.state.fields!;
  const { unit, parents, status, partNumber, steps, notRun, lacks, omitted } = member;
  const processOf = (id: string) => fields.catalog.processes.find((process) => process.id === id)!;
  // A server's slice has too few of the units to tell which processes are rework.
  const isRework = (id: string): boolean =>
    processOf(id).rework ?? (!host.store!.state.slice && member.seemingRework.includes(id));
  const stepLines = ({ run, earlier, readings, problems }: Step): Line[] => {
    const { name, calculated } = processOf(run.processId);
    const isJudged =
      run.verdict || readings.some(({ value }) => value?.verdict && value.attempt === run.attempt);
    const heading: Line = {
      level: "step",
      cells: [
        calculated
          ? t("Calculated")
          : joined(name, run.time !== null && formatter.time(run.time), run.station, run.operator),
      ],
      attempt: attemptText(host, run.attempt, earlier),
      verdict: run.verdict,
      gap: !isJudged && !calculated && !isRework(run.processId) && t("not judged"),
    };
    const unloaded = problems.map((problem) => ({ cells: [problem], gap: t("Failed to load") }));
    // What was not loaded may well have a value.
    const known = readings.filter(({ value }) => value || problems.length === 0);
    return [heading, ...unloaded, ...known.map((reading) => readingLine(host, reading))];
  };
  const tone = statusTone(status ?? "");
  const heading = joined(
    `${fields.component(unit.componentId).name} ${unit.identifier}`,
    partNumber,
    parents.length && `${t("Part of")} ${shortList(parents, t, undefined, 4)}`,
    status && `${t("Status")}: ${status}`,
    steps.length + notRun.length === 0 && t("No tests are defined"),
  );
  return [
    {
      level: "unit",
      cells: [heading],
      verdict: tone === "fail" ? "FAIL" : null,
      gap: tone === "warning" && status!,
    },
    ...steps.flatMap(stepLines),
    ...notRun
      .filter((id) => !isRework(id))
      .map((id): Line => ({
        level: "step",
        cells: [processOf(id).name],
        gap: t("not run"),
      })),
    ...lacks.map((id) => ({ cells: [fields.component(id).name], gap: t("no part") })),
    ...(omitted ? [{ cells: [`${t("Parts")}: ${t("{n} more", { n: omitted })}`], gap: t("Not found") }] : []),
  ];
}

function renderLine({ t }: MeasuresElement, { level, cells, attempt, verdict, gap }: Line): TemplateResult {
  const [name, ...others] = cells;
  return html`<tr class="${level} ${verdict === "FAIL" ? "fail" : gap ? "warning" : ""}">
    <th scope="row" colspan=${3 - others.length}>${name}</th>
    ${[...others, attempt, verdict ? t(VERDICT_NAMES[verdict]) : gap || ""].map((text) => html`<td>${text}</td>`)}
  </tr>`;
}

export function certificateSheet(host: MeasuresElement, members: Member[]): Sheet {
  const { t } = host;
  const { state } = host.store!;
  const fields = state.fields!;
  const nameOf = ({ componentId, identifier }: UnitRef): string =>
    `${fields.component(componentId).name} ${identifier}`;
  const groups = members.map((member) => memberLines(host, member));
  const lines = groups.flat();
  /** The units that have such lines, each with those of its measures and processes. */
  const having = (label: string, test: (line: Line) => unknown): string => {
    const names = groups.flatMap((group, index) => {
      const found = group.filter(test);
      const culprits = found
        .filter(({ level }) => level !== "unit")
        .map(({ cells }) => cells[0].split(" · ")[0]);
      const name = nameOf(members[index].unit);
      return culprits.length ? `${name} (${shortList(culprits, t)})` : found.length ? name : [];
    });
    return names.length ? `${label}: ${shortList(names, t)}` : "";
  };
  const failed = having(t("Failed"), ({ verdict }) => verdict === "FAIL");
  // Skipped files, pages that were cut short and a failed refresh may each hide a later run.
  const isPartlyRead =
    state.staleSince !== null ||
    state.notices.some(({ id, isPinned, error }) => isPinned || error || id === "flat");
  const gaps = joined(
    having(t("Results are missing"), ({ gap }) => gap),
    !lines.some(({ verdict }) => verdict) && t("Nothing was judged"),
    isPartlyRead && t("Some of the data could not be read"),
  );
  const isOnTrial = trialLines(host).length > 0;
  const result = failed ? t("Fail") : gaps ? t("Incomplete") : isOnTrial ? t("Not certified") : t("Pass");
  const verdict = joined(result, isOnTrial && t("Trial limits"));
  const untestable = members.filter(({ steps, notRun }) => steps.length + notRun.length === 0);
  const mayBeRework = members.some(({ notRun }) =>
    fields.catalog.processes.some(({ id, rework }) => rework === undefined && notRun.includes(id)),
  );
  const remarks = joined(
    failed,
    gaps,
    state.slice && mayBeRework && t("The server does not say which processes are rework"),
    members.some(({ steps }) => steps.some(({ earlier }) => earlier.length)) && t("Some tests were repeated"),
    untestable.length &&
      `${t("No tests are defined")}: ${shortList(
        untestable.map(({ unit }) => nameOf(unit)),
        t,
      )}`,
  );
  const shown = new Set(
    members.flatMap(({ steps }) => steps.flatMap(({ readings }) => readings.map(({ field }) => field))),
  );
  const subject = nameOf(members[0].unit);
  return {
    title: t("Test certificate"),
    subject,
    data: [
      t("Latest attempts"),
      t("Filters do not apply"),
      ...[...shown].flatMap((field) => calculationLines(fields, field, t)),
    ],
    method: t(
      "A unit passes if it and its present parts have run every process but rework, have a value for every measure with limits, and all their latest results are passes.",
    ),
    body: html`<p class="box ${failed ? "fail" : gaps || isOnTrial ? "warning" : "pass"}">
        <strong>${verdict}</strong>${remarks}
      </p>
      <table>
        <thead>
          <tr>
            <th colspan="5">${cut(subject)} · ${verdict}</th>
          </tr>
          <tr>
            ${[t("Measure"), t("Value"), t("Limits"), t("Attempt"), t("Result")].map((name) => html`<th scope="col">${name}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${lines.map((line) => renderLine(host, line))}
        </tbody>
      </table>`,
  };
}
