import { Component, CUSTOM_ELEMENTS_SCHEMA } from "@angular/core";
import type { FilterConditionInput } from "measures-elements/api";
import { firstRecords, record } from "./records";

@Component({
  selector: "app-motors",
  schemas: [CUSTOM_ELEMENTS_SCHEMA],
  template: `
    <p>
      <button type="button" (click)="add()">Add a motor</button>
      <label><input type="checkbox" (change)="onlyFast = !onlyFast" /> Only fast motors</label>
    </p>
    <p>
      Selected: <output id="selected">{{ selected }}</output> Changed:
      <output id="changed">{{ changed }}</output>
    </p>
    <measures-provider
      keys="RPM, Tested"
      time-zone="UTC"
      [data]="records"
      [fields]="{ identifier: 'Serial', timestamp: 'Tested' }"
      [filterBy]="onlyFast ? fast : []"
      (measures-change)="changed = $event.detail.changed.join()"
    >
      <measures-grid
        [noToolbar]="false"
        (measures-select)="selected = $event.detail.unit?.identifier ?? ''"
      />
      <measures-chart type="scatter" y="RPM" />
    </measures-provider>
  `,
})
export class Motors {
  records = firstRecords();
  fast: FilterConditionInput[] = [{ key: "RPM", operator: "GREATER_THAN", value: 10000 }];
  onlyFast = false;
  selected = "";
  changed = "";

  add() {
    this.records = [...this.records, record(this.records.length)];
  }
}
