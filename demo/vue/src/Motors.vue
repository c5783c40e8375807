<script setup lang="ts">
import type { FilterConditionInput } from "measures-elements/api";
import { computed, reactive, ref } from "vue";
import { firstRecords, record } from "./records";

const records = ref(firstRecords());
const fields = reactive({ identifier: "Serial", timestamp: "Tested" });
const fast = reactive<FilterConditionInput[]>([{ key: "RPM", operator: "GREATER_THAN", value: 10000 }]);
const onlyFast = ref(false);
const filterBy = computed(() => (onlyFast.value ? fast : []));
const selected = ref("");
const changed = ref("");

function add() {
  // The provider reads its data again when it gets another array.
  records.value = [...records.value, record(records.value.length)];
}
</script>

<template>
  <p>
    <button type="button" @click="add">Add a motor</button>
    <label><input v-model="onlyFast" type="checkbox" /> Only fast motors</label>
  </p>
  <p>
    Selected: <output id="selected">{{ selected }}</output> Changed:
    <output id="changed">{{ changed }}</output>
  </p>
  <measures-provider
    keys="RPM, Tested"
    time-zone="UTC"
    :data="records"
    :fields="fields"
    :filter-by="filterBy"
    @measures-change="changed = $event.detail.changed.join()"
  >
    <measures-grid :no-toolbar="false" @measures-select="selected = $event.detail.unit.identifier" />
    <measures-chart type="scatter" y="RPM" />
  </measures-provider>
</template>
