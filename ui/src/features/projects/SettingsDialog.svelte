<!-- The person's name, the language, the theme and the size of the picture cache. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import { LANGUAGE_NAMES } from "../../kit/messages/language.svelte";
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";
  import { session } from "../../state/session.svelte";

  let { close }: Closable = $props();

  const form = $state({ ...session.current.settings });
  let theme = $state(session.current.theme);

  async function run() {
    const settings = { ...form, author: form.author.trim() };
    await call("save_settings", { settings });
    await call("save_theme", { theme });
    session.current = await call("session", {});
  }
</script>

<Dialog title={t("settings.title")} {close} submit={{ label: t("settings.apply"), run }}>
  <Field label={t("settings.author")} hint={t("settings.authorHint")}>
    <input class="input" dir="auto" bind:value={form.author} />
  </Field>
  <RadioGroup
    legend={t("settings.language")}
    options={[
      { value: null, label: t("settings.systemLanguage") },
      ...Object.entries(LANGUAGE_NAMES).map(([value, label]) => ({ value, label })),
    ]}
    bind:chosen={form.language}
  />
  <RadioGroup
    legend={t("settings.theme")}
    options={[
      { value: null, label: t("theme.system") },
      ...(["light", "dark"] as const).map((value) => ({ value, label: t(`theme.${value}`) })),
    ]}
    bind:chosen={theme}
  />
  <Field label={t("settings.cache")} hint={t("settings.cacheHint")}>
    <input class="input number" type="number" min="1" required bind:value={form.cacheMegabytes} />
  </Field>
</Dialog>
