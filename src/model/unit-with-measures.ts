import type { BlankReason, Verdict } from "./cell.js";
import type { MeasureKey } from "./measure-key.js";

// What `readUnits` gives. Ids are text and times are ISO strings in UTC.

export interface UniqueIdentifier {
  id: string;
  identifier: string;
  component_id: string;
  status: string | null;
  part_number: string | null;
  work_order: string | null;
  work_order_phase: string | null;
  created_at: string | null;
}

export interface UniqueIdentifierLink {
  id: string | null;
  unique_identifier_id: string;
  has_child_of_id: string;
  is_active: boolean;
  created_at: string | null;
}

/** A unit's descendants and ancestors, and the active links that join them to it. */
export interface GenealogyByLinkedComponent {
  uniqueIdentifiers: UniqueIdentifier[];
  uniqueIdentifierLinks: UniqueIdentifierLink[];
}

export interface ProcessEntry {
  id: string;
  process_id: string;
  unique_identifier_id: string;
  timestamp: string | null;
  attempt: number;
  station: string | null;
  operator: string | null;
  cycle_time: number | null;
  is_pass: boolean | null;
}

export interface MeasureValue {
  uniqueIdentifierId: string;
  timestamp: string | null;
  data: {
    value: string | number | boolean | null;
    is_pass: boolean | null;
    lsl?: number;
    usl?: number;
    unit?: string;
    href?: string;
    file_id?: string;
    bucket_name?: string;
  };
  processEntry?: ProcessEntry;
}

export interface MeasureValueSummary {
  /** Unrounded, and the same in every locale. */
  value: string;
  formattedValue: string;
  tag: Verdict | null;
  fileId?: string;
  bucketName?: string;
  href?: string;
}

export interface MeasureValuesWithAggregation {
  values: MeasureValue[];
  aggregation: MeasureValueSummary;
}

export interface UnitMeasure {
  key: MeasureKey;
  /** By unit id, for each member that has a value. */
  valuesByIdentifier: Record<string, MeasureValuesWithAggregation>;
  /** By unit id, why each other member has none. */
  blanksByIdentifier: Record<string, BlankReason>;
  /** Why the whole cell is blank, if it is. */
  blank?: BlankReason;
}

export interface UniqueIdentifierWithMeasures extends UniqueIdentifier {
  genealogy: GenealogyByLinkedComponent;
  /** In key order. */
  measures: UnitMeasure[];
}

export interface UnitPage {
  /** Rows that pass the filters. */
  total: number;
  uniqueIdentifiersWithMeasures: UniqueIdentifierWithMeasures[];
}
