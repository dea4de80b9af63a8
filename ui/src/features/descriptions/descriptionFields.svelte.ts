// The fields that descriptions can have, and storing their values.
import type { StandardField } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { oneAtATime } from "../../kit/api/oneAtATime";
import { saveQueue } from "../../state/saveQueue";

export const FORMS = ["basic", "dublinCore", "isad"] as const;
export type Form = (typeof FORMS)[number];

const BASIC = ["identifier", "shelfmark", "title", "date", "creator", "repository", "description"];

class DescriptionFields {
  form = $state<Form>("basic");
  standard = $state.raw<StandardField[]>([]);
  inUse = $state.raw<string[]>([]);
  /** Asked for by name, and not filled in anywhere yet. */
  added = $state.raw<string[]>([]);

  async reset() {
    this.inUse = this.added = [];
    this.standard = await call("standard_fields", {});
  }

  refresh = oneAtATime(async () => {
    this.inUse = await call("description_fields", {});
  });

  /** The chosen form's fields, and then people's own and those that have a value. */
  shown(filled: string[]): string[] {
    const { form, standard } = this;
    const own = standard.filter((field) =>
      form === "basic"
        ? BASIC.includes(field.name)
        : form === "isad"
          ? field.isad
          : field.isDublinCore,
    );
    if (form === "isad") own.sort((a, b) => a.isad.localeCompare(b.isad));
    return [...new Set([...own.map(({ name }) => name), ...filled, ...this.added])];
  }
}

export const descriptionFields = new DescriptionFields();

/** One step for all the nodes. If it fails, the text waits in the queue of unsaved work. */
export async function describeNodes(nodes: number[], field: string, text: string) {
  const run = async () => void (await call("describe", { nodes, values: [[field, text]] }));
  const key = `description ${field} ${nodes[0]} ${nodes.at(-1)} ${nodes.length}`;
  saveQueue.saveNow(key, { run, draft: { text, base: "" } });
  await saveQueue.flush();
  return !saveQueue.isWaiting(key);
}
