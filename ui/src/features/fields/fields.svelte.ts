// The fields that the project's annotations can have.
import type { Field } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { oneAtATime } from "../../kit/api/oneAtATime";

class Fields {
  /** Those that have been defined, which every annotation's form shows. */
  defined = $state.raw<Field[]>([]);

  refresh = oneAtATime(async () => {
    this.defined = await call("defined_fields", {});
  });
}

export const fields = new Fields();
