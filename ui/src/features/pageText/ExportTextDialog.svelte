<!-- Chooses a format and the pages whose text to export, and writes it. -->
<script lang="ts" module>
  import { untrack } from "svelte";
  import type { Extent } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { fileName } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { jobs } from "../../kit/notices/jobs.svelte";
  import { notices } from "../../kit/notices/notices.svelte";
  import { report } from "../../kit/notices/report";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import { chooseDestination, chooseFolder } from "../../kit/widgets/fileDialogs";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";
  import { chosenSource } from "../../state/navigation";
  import type { Pane } from "../../state/pane.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import { session } from "../../state/session.svelte";
  import { pageTextOf } from "./pageText.svelte";

  const PDF = { name: "pdf", extension: "pdf", isFilePerPage: false } as const;
  const FORMATS = [
    { name: "plain", extension: "txt", isFilePerPage: false },
    { name: "alto", extension: "xml", isFilePerPage: true },
    { name: "page", extension: "xml", isFilePerPage: true },
    { name: "hocr", extension: "hocr", isFilePerPage: false },
    PDF,
  ] as const;
  type Format = (typeof FORMATS)[number];

  let lastFormat: Format = FORMATS[0];
</script>

<script lang="ts">
  let { pane, asPdf = false, close }: { pane: Pane; asPdf?: boolean } & Closable = $props();

  type Part = { extent: Extent; name: string };
  const project: Part = { extent: { kind: "project" }, name: session.current.name };
  const parts = [project];
  const [source, key, label = ""] = untrack(
    () => [chosenSource(pane), pageTextOf(pane).canvas, pane.canvas?.label] as const,
  );
  if (source) parts.unshift({ extent: { kind: "source", key: source.key }, name: source.label });
  if (key !== undefined) parts.unshift({ extent: { kind: "canvas", key }, name: label });

  let format = $state.raw<Format>(untrack(() => asPdf) ? PDF : lastFormat);
  let part = $state.raw(parts.find(({ extent }) => !asPdf || extent.kind !== "canvas") ?? project);
  const toFolder = $derived(format.isFilePerPage && part.extent.kind !== "canvas");

  async function write(format: Format, { extent, name }: Part, toFolder: boolean) {
    lastFormat = format;
    const title = t("pageText.exportTitle");
    const kind = { name: t(`textFormat.${format.name}`), extensions: [format.extension] };
    // Other programs pair a text with its scan by the stem of its name.
    const stem = name.replace(/\.[a-z]\w{1,3}$/i, "");
    const path = await (toFolder ? chooseFolder(title) : chooseDestination(title, stem, kind));
    if (!path) return;
    await saveQueue.flush();
    const remarks = await jobs.run(t("export.job"), (job) =>
      format === PDF
        ? call("export_searchable_pdf", { job, extent, path })
        : call("export_text", { job, format: format.name, extent, path }),
    );
    report(t("pageText.exported", { file: fileName(path) }), [], remarks);
  }

  const run = () => void write(format, part, toFolder).catch(notices.fail);
</script>

<Dialog
  title={t("pageText.exportTitle")}
  {close}
  width={540}
  submit={{ label: t("export.start"), run }}
>
  <RadioGroup
    legend={t("export.format")}
    options={FORMATS.map((value) => ({
      value,
      label: t(`textFormat.${value.name}`),
      hint: t(`textFormat.${value.name}.hint`),
    }))}
    bind:chosen={format}
  />
  <RadioGroup
    legend={t("export.extent")}
    options={parts.map((value) => ({
      value,
      label: t(`export.${value.extent.kind}`),
      hint: value.name,
    }))}
    bind:chosen={part}
  />
  {#if toFolder}<p class="caution">{t("pageText.toFolder")}</p>{/if}
</Dialog>
