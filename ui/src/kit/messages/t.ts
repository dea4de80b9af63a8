// Looks up messages in the language in force.
import { catalogues, language, type Message, type MessageKey } from "./language.svelte";

/** The message for `key`, with each `{name}` in it replaced from `values`. */
export function t(key: MessageKey, values: Record<string, string | number> = {}): string {
  const message: Message = catalogues[language.code][key];
  const form =
    typeof message === "string"
      ? message
      : (message[language.plurals.select(Number(values.count))] ?? message.other);
  return form.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name] ?? "";
    return typeof value === "number" ? language.numbers.format(value) : value;
  });
}

export function isMessageKey(key: string): key is MessageKey {
  return Object.hasOwn(catalogues.en, key);
}
