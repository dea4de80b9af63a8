<!-- Saves a placed scan as a GeoTIFF. -->
<script lang="ts">
  import type { PlacedScan } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { fileName } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { jobs } from "../../kit/notices/jobs.svelte";
  import { notices } from "../../kit/notices/notices.svelte";
  import { report } from "../../kit/notices/report";
  import type { SystemChoice } from "../../kit/widgets/CoordinateSystemDialog.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import { chooseDestination } from "../../kit/widgets/fileDialogs";
  import type { Closable } from "../../kit/widgets/openDialog";
  import SystemButton from "./SystemButton.svelte";

  let { placed, close }: { placed: PlacedScan } & Closable = $props();

  let system = $state.raw<SystemChoice | null>(null);

  async function write({ canvas, label }: PlacedScan, system: string | undefined) {
    // A name of its own, since the scan may be a TIFF too.
    const name = t("warp.fileName", { page: label.replace(/\.\w{2,4}$/, "") });
    const path = await chooseDestination(t("warp.title"), name, {
      name: "GeoTIFF",
      extensions: ["tif", "tiff"],
    });
    if (!path) return;
    const remarks = await jobs.run(t("warp.job"), (job) =>
      call("warp", { job, canvas, path, system }),
    );
    report(t("picture.done", { file: fileName(path) }), [], remarks);
  }

  const run = () => void write(placed, system?.code).catch(notices.fail);
</script>

<Dialog title={t("warp.title")} {close} submit={{ label: t("warp.start"), run }}>
  <p class="soft">{t("warp.hint")}</p>
  <div class="field">
    <span>{t("system.title")}</span>
    <SystemButton bind:system usual={t("warp.usualSystem")} explanation={t("warp.systemHint")} />
  </div>
</Dialog>
