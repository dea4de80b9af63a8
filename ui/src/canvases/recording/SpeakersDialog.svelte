<!-- Renames the speakers of a recording, and adds one. -->
<script lang="ts">
  import { untrack } from "svelte";
  import KeyCaps from "../../kit/actions/KeyCaps.svelte";
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import type { Pane } from "../../state/pane.svelte";
  import { renameSpeakers, speakerKey } from "./speakers";
  import { transcriptOf } from "./transcript.svelte";

  let { pane, close }: { pane: Pane } & Closable = $props();

  const transcript = untrack(() => transcriptOf(pane));
  const before = transcript.speakers;
  const names = $state([...before, ""]);

  function run() {
    const typed = names.map((name) => name.trim());
    return renameSpeakers(pane, before, typed);
  }
</script>

<Dialog title={t("speakers.title")} {close} submit={{ label: t("speakers.save"), run }}>
  {#each names.keys() as index (index)}
    {const shortcut = $derived(speakerKey(index))}
    <div class="line">
      <span class="dot" style:background={transcript.colourOf(before[index] ?? "")}></span>
      <input
        class="input grow"
        dir="auto"
        aria-label={t("speakers.numbered", { number: index + 1 })}
        placeholder={index < before.length ? t("speakers.none") : t("speakers.new")}
        bind:value={names[index]}
        oninput={() => index === names.length - 1 && names.push("")}
      />
      {#if shortcut}<KeyCaps {shortcut} />{/if}
    </div>
  {/each}
  <p class="soft small">{t("speakers.hint")}</p>
</Dialog>
