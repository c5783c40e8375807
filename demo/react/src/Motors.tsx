import type { FilterConditionInput } from "measures-elements/api";
import { useState } from "react";
import { firstRecords, record } from "./records";

// Outside the component, so that a render does not set them again and undo the user's own filters.
const FAST: FilterConditionInput[] = [{ key: "RPM", operator: "GREATER_THAN", value: 10000 }];
const ALL: FilterConditionInput[] = [];

export function Motors() {
  const [records, setRecords] = useState(firstRecords);
  const [onlyFast, setOnlyFast] = useState(false);
  const [selected, setSelected] = useState("");
  const [changed, setChanged] = useState("");
  return (
    <>
      <p>
        <button type="button" onClick={() => setRecords([...records, record(records.length)])}>
          Add a motor
        </button>
        <label>
          <input type="checkbox" checked={onlyFast} onChange={({ target }) => setOnlyFast(target.checked)} />{" "}
          Only fast motors
        </label>
      </p>
      <p>
        Selected: <output id="selected">{selected}</output> Changed: <output id="changed">{changed}</output>
      </p>
      <measures-provider
        keys="RPM, Tested"
        timeZone="UTC"
        data={records}
        fields={{ identifier: "Serial", timestamp: "Tested" }}
        filterBy={onlyFast ? FAST : ALL}
        onmeasures-change={({ detail }) => setChanged(detail.changed.join())}
      >
        <measures-grid
          noToolbar={false}
          onmeasures-select={({ detail }) => setSelected(detail.unit.identifier)}
        />
        <measures-chart type="scatter" y="RPM" />
      </measures-provider>
    </>
  );
}
