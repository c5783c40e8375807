import type { Leaf } from "./formula.js";
import { alignElements } from "./element-keys.js";
import type { CodeTable } from "./groups.js";
import type { Plan } from "./plan.js";
import { nameOf, type AggregateRequest, type Computation, type ElementKey, type Reducer } from "./seam.js";

/** The attributes that values are sliced by, as ascending positions in the plan. */
export type Grain = number[];

export type Question = Pick<Leaf, "source" | "filters" | "shifts"> & { reducer?: Reducer };

/** An answer whose codes index the keys that all answers share. */
export interface Answer extends CodeTable {
  request: AggregateRequest;
  grain: Grain;
  values: Float64Array[];
}

/** Collects what a plan needs from the seam. Aggregates of the same records share a request. */
export class Answers {
  /** Each attribute's elements, in order. */
  keys: (readonly ElementKey[])[] = [];
  private readonly byName = new Map<string, Answer>();

  constructor(
    private readonly plan: Plan,
    private readonly among?: AggregateRequest["among"],
  ) {}

  /** The answer is filled in by `fetch`. */
  ask({ source, filters, shifts, reducer }: Question, grain: Grain): Answer {
    const name = nameOf([source, filters, shifts, grain]);
    let answer = this.byName.get(name);
    if (!answer) {
      const attributes = grain.map((index) => this.plan.attributes[index]);
      const request = { source, filters, shifts, attributes, reducers: [], among: this.among };
      this.byName.set(name, (answer = { request, grain, length: 0, codes: [], values: [] }));
    }
    const { reducers } = answer.request;
    if (reducer && !reducers.includes(reducer)) reducers.push(reducer);
    return answer;
  }

  *fetch(): Computation<void> {
    const answers = [...this.byName.values()];
    const replies = yield answers.map(({ request }) => request);
    replies.forEach(({ length, values }, index) => Object.assign(answers[index], { length, values }));
    this.keys = this.plan.attributes.map((field, attribute) => {
      const sliced = [...answers.keys()].filter((index) => answers[index].grain.includes(attribute));
      const columnOf = (index: number): number => answers[index].grain.indexOf(attribute);
      const columns = sliced.map((index) => replies[index].elements[columnOf(index)]);
      if (columns.length === 0) return [];
      const { keys, codes } = alignElements(this.plan.schema, field, columns);
      sliced.forEach((index, place) => (answers[index].codes[columnOf(index)] = codes[place]));
      return keys;
    });
  }

  sizes(grain: Grain): number[] {
    return grain.map((attribute) => this.keys[attribute].length);
  }
}
