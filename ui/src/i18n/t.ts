import catalogue from "../../../assets/translations/en.json";

export type MessageKey = keyof typeof catalogue;
/** A message that depends on `count` has one form for each plural category of its language. */
type Message = string | (Partial<Record<Intl.LDMLPluralRule, string>> & { other: string });

export const locale = "en";
const plurals = new Intl.PluralRules(locale);
const numbers = new Intl.NumberFormat(locale);

/** The message for `key`, with each `{name}` in it replaced from `values`. */
export function t(key: MessageKey, values: Record<string, string | number> = {}): string {
  const message: Message = catalogue[key];
  const form =
    typeof message === "string"
      ? message
      : (message[plurals.select(Number(values.count))] ?? message.other);
  return form.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name] ?? "";
    return typeof value === "number" ? numbers.format(value) : value;
  });
}

export function isMessageKey(key: string): key is MessageKey {
  return Object.hasOwn(catalogue, key);
}
