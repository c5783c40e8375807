// What the user of an editable control chart can do to its limits. All of it is kept in the view.
import type { ControlRequest } from "../../../engine/statistics/control.js";
import { isRecord } from "../../../model/plain.js";
import type { ControlChart, ControlPoint } from "../../../model/statistics.js";
import { isoTime } from "../../../model/time-zone.js";
import type { Action } from "../../../ui/chart/figure.js";
import type { OptionChanges } from "../options.js";
import type { Showing } from "./kind.js";

type Offer = [label: string, changes: OptionChanges] | false;

function actionsOf(offers: Offer[], { host, edit }: Showing): Action[] {
  const offered = host.editable ? offers.filter((offer) => offer !== false) : [];
  return offered.map(([label, changes]) => ({ label, apply: () => edit(changes) }));
}

export function pointActions(
  point: ControlPoint,
  { stages }: ControlChart,
  request: ControlRequest,
  showing: Showing,
): Action[] {
  const { t } = showing;
  const { exclude = [], baseline, limits, stages: dates = [] } = request;
  if (limits?.frozen) return [];
  const time = isoTime(point.time);
  const stage = stages[point.stage];
  // Dates would leave the other stages without limits, where a number takes the first points of each.
  const date = stages.length === 1 && time;
  const { from, to } = isRecord(baseline) ? baseline : ({} as Record<string, undefined>);
  const isAfterEnd = to !== undefined && Date.parse(to) < point.time!;
  const isBeforeStart = from !== undefined && Date.parse(from) > point.time!;
  const startsStage = point.index === stage.first;
  const withDates = (list: string[]): OptionChanges => ({ stages: list.join(", ") || null });
  return actionsOf(
    [
      point.excludedBy === null
        ? [t("Exclude from the limits"), { exclude: [...exclude, point.id] }]
        : [t("Include in the limits"), { exclude: exclude.filter((item) => item !== point.excludedBy) }],
      !!date && [t("Start the baseline here"), { baseline: { from: date, to: isAfterEnd ? undefined : to } }],
      [
        t("End the baseline here"),
        {
          baseline: date
            ? { from: isBeforeStart ? undefined : from, to: date }
            : point.index - stage.first + 1,
        },
      ],
      Array.isArray(dates) &&
        !!time &&
        !startsStage && [t("Start a stage here"), withDates([...dates, time])],
      Array.isArray(dates) &&
        startsStage &&
        point.stage > 0 && [
          t("Join with the stage before"),
          withDates(dates.filter((one) => one !== stage.label)),
        ],
    ],
    showing,
  );
}

export function chartActions({ stages }: ControlChart, request: ControlRequest, showing: Showing): Action[] {
  const { t } = showing;
  const { exclude, baseline, limits } = request;
  if (limits?.frozen) return actionsOf([[t("Thaw limits"), { limits: null }]], showing);
  const frozen = stages
    .filter(({ reason }) => !reason)
    .map(({ label, level, spread }) => ({ label, level, spread }));
  return actionsOf(
    [
      !limits && frozen.length > 0 && [t("Freeze limits"), { limits: { frozen } }],
      baseline !== undefined && [t("Clear the baseline"), { baseline: null }],
      !!exclude?.length && [t("Include all points"), { exclude: null }],
    ],
    showing,
  );
}
