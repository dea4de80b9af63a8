<script lang="ts">
  import { saveQueue } from "../annotations/saveQueue";
  import { call } from "../api/call";
  import { jobs } from "../feedback/jobs.svelte";
  import { notices } from "../feedback/notices.svelte";
  import { report } from "../feedback/report";
  import { fileName } from "../i18n/format";
  import { t } from "../i18n/t";
  import Dialog from "../widgets/Dialog.svelte";
  import Field from "../widgets/Field.svelte";
  import { chooseFolder } from "../widgets/fileDialogs";
  import type { Closable } from "../widgets/openDialog";

  let { close }: Closable = $props();

  let address = $state("");

  async function publish(baseUrl: string) {
    const folder = await chooseFolder(t("publish.folder"));
    if (!folder) return;
    await saveQueue.flush();
    const { canvases, problems } = await jobs.run(t("publish.job"), (job) =>
      call("publish", { job, folder, baseUrl }),
    );
    report(t("publish.done", { count: canvases, folder: fileName(folder) }), problems);
  }

  const run = () => void publish(address.trim()).catch(notices.fail);
</script>

<Dialog title={t("publish.title")} {close} width={500} submit={{ label: t("publish.start"), run }}>
  <p>{t("publish.explanation")}</p>
  <Field label={t("publish.address")} hint={t("publish.addressHint")}>
    <input class="input" type="url" required spellcheck="false" bind:value={address} />
  </Field>
</Dialog>
