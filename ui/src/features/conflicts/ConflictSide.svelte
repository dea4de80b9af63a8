<!-- One of the two versions in a conflict, with the button that keeps it. -->
<script lang="ts">
  import type { ConflictView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import VersionView from "../../state/components/VersionView.svelte";
  import { byline } from "../../state/describe";
  import { SIDE_COLOURS } from "./ConflictPicture.svelte";

  let {
    conflict,
    side,
    keep,
  }: { conflict: ConflictView; side: "mine" | "theirs"; keep: () => void } = $props();

  const view = $derived(conflict[side]);
  const title = $derived(
    side === "theirs" && conflict.remote ? conflict.remote : t(`conflicts.${side}`),
  );
</script>

<section class="floating stack" aria-label={title}>
  <h3 class="line"><span class="dot" style:background={SIDE_COLOURS[side]}></span>{title}</h3>
  <div class="grow stack selectable">
    {#if view}
      <VersionView {view} other={conflict[side === "mine" ? "theirs" : "mine"]} />
      <p class="soft small">{byline(view)}</p>
    {:else}
      <p class="soft">{t("conflicts.deleted")}</p>
    {/if}
  </div>
  <button type="button" class="button" onclick={keep}>{t(`conflicts.keep.${side}`)}</button>
</section>

<style>
  section {
    padding: 14px;
  }
  .stack {
    gap: 10px;
  }
</style>
