<!-- Gives an annotation a place, found by its name. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import type { Selection } from "../../state/selection.svelte";
  import PlaceLookUp, { type FoundPlace } from "./PlaceLookUp.svelte";

  let { selection, close }: { selection: Selection } & Closable = $props();

  const LONGEST_NAME = 40;
  const attempt = new Attempt();
  const view = untrack(() => selection.view);
  /** Words that were marked, or a short note, are most often the very name to look for. */
  const words = (view?.scope.kind === "passage" ? view.scope.quote : view?.summary) ?? "";

  async function choose({ wkt, name }: FoundPlace) {
    if (await attempt.run(() => selection.givePlace(wkt, name ?? undefined))) close();
  }
</script>

<Dialog title={t("place.giveTitle")} {close} {attempt} width={520}>
  <p class="soft">{t(view?.scope.kind === "place" ? "place.moveHint" : "place.giveHint")}</p>
  <div onfocusin={({ target }) => target instanceof HTMLInputElement && target.select()}>
    <PlaceLookUp {choose} typed={words.length <= LONGEST_NAME ? words.trim() : ""} />
  </div>
</Dialog>
