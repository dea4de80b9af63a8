<!-- Shows some lines of a file in each encoding that it may have, to choose among them. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { EncodingPreview } from "../api/bindings";
  import { fileName } from "../messages/format";
  import { t } from "../messages/t";
  import Dialog from "./Dialog.svelte";
  import type { Closable } from "./openDialog";
  import RadioGroup from "./RadioGroup.svelte";

  interface Props extends Closable {
    path: string;
    /** The likeliest first. */
    previews: EncodingPreview[];
    use: (encoding: string) => unknown;
  }
  let { path, previews, use, close }: Props = $props();

  let chosen = $state(untrack(() => previews[0]?.encoding ?? ""));
  const lines = $derived(previews.find(({ encoding }) => encoding === chosen)?.lines ?? []);
  /** From where the encodings differ. */
  const sample = ([first = ""]: string[]) => first.replace(/^[\t -~]*[\s,;"]/, "");
  const options = $derived(
    previews.map(({ encoding, lines }) => ({
      value: encoding,
      label: encoding,
      hint: sample(lines),
    })),
  );
</script>

<Dialog
  title={t("encoding.title", { file: fileName(path) })}
  {close}
  width={520}
  submit={{ label: t("encoding.use"), run: () => use(chosen) }}
>
  <p>{t("encoding.explanation")}</p>
  <output class="selectable" dir="auto">{lines.join("\n")}</output>
  <div class="choices"><RadioGroup legend={t("encoding.legend")} {options} bind:chosen /></div>
</Dialog>

<style>
  output {
    display: block;
    padding: 8px 12px;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--raised);
    text-overflow: ellipsis;
    white-space: pre;
  }
  .choices {
    max-height: 240px;
    margin-inline: -6px;
    padding-inline: 6px;
    overflow: hidden auto;
  }
  .choices :global(label > .clipped:not(.grow)) {
    flex: none;
  }
</style>
