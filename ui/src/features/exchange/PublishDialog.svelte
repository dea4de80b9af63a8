<!-- Writes the project into a folder as a static IIIF site. -->
<script lang="ts">
  import { call } from "../../kit/api/call";
  import { fileName } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { jobs } from "../../kit/notices/jobs.svelte";
  import { notices } from "../../kit/notices/notices.svelte";
  import { report } from "../../kit/notices/report";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import { chooseFolder } from "../../kit/widgets/fileDialogs";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { saveQueue } from "../../state/saveQueue";

  let { close }: Closable = $props();

  let address = $state("");

  async function publish(baseUrl: string) {
    const folder = await chooseFolder(t("publish.folder"));
    if (!folder) return;
    await saveQueue.flush();
    const { canvases, problems, remarks } = await jobs.run(t("publish.job"), (job) =>
      call("publish", { job, folder, baseUrl }),
    );
    report(t("publish.done", { count: canvases, folder: fileName(folder) }), problems, remarks);
  }

  const run = () => void publish(address.trim()).catch(notices.fail);
</script>

<Dialog title={t("publish.title")} {close} width={500} submit={{ label: t("publish.start"), run }}>
  <p>{t("publish.explanation")}</p>
  <Field label={t("publish.address")} hint={t("publish.addressHint")}>
    <input class="input" type="url" required spellcheck="false" bind:value={address} />
  </Field>
</Dialog>
