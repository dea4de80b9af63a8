// What the fields of descriptions are called in the language in force.
import { isMessageKey, t } from "../kit/messages/t";

/** A field that someone has added goes by its own name. */
export function labelOfField(name: string): string {
  const key = `described.${name}`;
  return isMessageKey(key) ? t(key) : name;
}
