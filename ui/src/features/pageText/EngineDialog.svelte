<!-- Chooses between the built-in engine and Tesseract in one of its languages. -->
<script lang="ts">
  import { language } from "../../kit/messages/language.svelte";
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";
  import { engines } from "./engines.svelte";

  let { close }: Closable = $props();

  let chosen = $state(engines.choice.language);
  const names = new Intl.DisplayNames(language.tag, { type: "language" });

  /** Tesseract's names are ISO 639 codes, but for those of scripts and "frk", which is Fraktur. */
  function nameOf(code: string): string {
    if (code === "frk") return "Fraktur";
    return (/^[a-z]{3}$/.test(code) && names.of(code)) || code;
  }
</script>

<Dialog
  title={t("reading.engineTitle")}
  {close}
  width={520}
  submit={{ label: t("settings.apply"), run: () => engines.choose(chosen) }}
>
  <p class="soft">{t("reading.engineHint")}</p>
  <RadioGroup
    legend={t("reading.engine")}
    options={[
      { value: null, label: t("reading.builtIn"), hint: t("reading.builtInHint") },
      ...engines.languages.map((value) => ({
        value,
        label: nameOf(value),
        hint: `Tesseract · ${value}`,
      })),
    ]}
    bind:chosen
  />
</Dialog>
