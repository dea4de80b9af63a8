<!-- Says why a page lacks its picture, and offers the remedy. -->
<script lang="ts">
  import { perform } from "../actions/perform";
  import type { ActionId } from "../actions/registry";
  import type { CanvasView } from "../api/bindings";
  import { t } from "../i18n/t";
  import { player } from "../recordings/player.svelte";
  import Banner from "../widgets/Banner.svelte";
  import { picture } from "./picture.svelte";

  let { canvas }: { canvas: CanvasView } = $props();

  type Trouble = { title: string; message: string; remedies: ActionId[] };

  const trouble = $derived.by((): Trouble | null => {
    const { state, note, id } = canvas;
    const { failure } = picture;
    const unexplained = failure === "tiles" || failure?.code === "notKept";
    const cause = unexplained ? undefined : failure?.message;
    if (state === "missing" || state === "changed") {
      const message = t(`trouble.${state}`, { path: canvas.path ?? canvas.label });
      return { title: t(`state.${state}`), message, remedies: ["relink"] };
    }
    if (state === "placeholder") {
      const message = t("trouble.placeholder", { id });
      return { title: t("state.placeholder"), message, remedies: ["attachFile", "attachToPage"] };
    }
    if (state === "unsupported") {
      return {
        title: t("state.unsupported"),
        message: note ?? t("trouble.unsupported"),
        remedies: [],
      };
    }
    if (player.failure) {
      return {
        title: t("player.cannotPlay"),
        message: player.failure,
        remedies: ["reloadPicture"],
      };
    }
    if (!failure) return null;
    if (state === "online") {
      const message = cause ?? t("trouble.notKept");
      return {
        title: t("trouble.notKeptTitle"),
        message,
        remedies: ["reloadPicture", "keepOffline"],
      };
    }
    const message = cause ?? t("trouble.unreadable");
    return { title: t("trouble.unreadableTitle"), message, remedies: ["reloadPicture"] };
  });
</script>

{#if trouble}
  <Banner title={trouble.title} message={trouble.message}>
    {#each trouble.remedies as id (id)}
      <button class="button" onclick={() => perform(id)}>{t(`action.${id}`)}</button>
    {/each}
  </Banner>
{/if}
