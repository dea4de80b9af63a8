// The message catalogues, and the language in force.
import de from "../../../../assets/translations/de.json";
import en from "../../../../assets/translations/en.json";
import es from "../../../../assets/translations/es.json";
import fr from "../../../../assets/translations/fr.json";

export type MessageKey = keyof typeof en;
/** A message that depends on `count` has one form for each plural category of its language. */
export type Message = string | (Partial<Record<Intl.LDMLPluralRule, string>> & { other: string });

export const catalogues = { en, fr, de, es } satisfies Record<string, Record<MessageKey, Message>>;
type LanguageCode = keyof typeof catalogues;

/** Each in its own words, so that it can be found by someone who cannot read the one in force. */
export const LANGUAGE_NAMES: Record<LanguageCode, string> = {
  en: "English",
  fr: "Français",
  de: "Deutsch",
  es: "Español",
};

const isOffered = (code: string): code is LanguageCode => Object.hasOwn(catalogues, code);
const codeOf = (tag: string) => tag.split(/[-_]/)[0]?.toLowerCase() ?? "";

/** The language of the interface. Whatever reads a message follows when it changes. */
class Language {
  /** From the settings, or else from the system, such as "fr-CA". */
  preferred = $state<string | null>(null);

  code = $derived([this.preferred ?? navigator.language].map(codeOf).find(isOffered) ?? "en");
  /** With the system's region where it has the same language, for dates and numbers. */
  tag = $derived(
    navigator.languages.find((tag) => codeOf(tag) === this.code && /^\w+-\w\w$/.test(tag)) ??
      this.code,
  );
  plurals = $derived(new Intl.PluralRules(this.tag));
  numbers = $derived(new Intl.NumberFormat(this.tag));
  dates = $derived(new Intl.DateTimeFormat(this.tag, { dateStyle: "medium", timeStyle: "short" }));
}

export const language = new Language();
