<!-- The buttons of the drawing tools. -->
<script lang="ts">
  import Ellipsis from "@lucide/svelte/icons/ellipsis";
  import ActionButton from "../kit/actions/ActionButton.svelte";
  import { openContextMenu } from "../kit/actions/contextMenu";
  import { t } from "../kit/messages/t";
  import IconButton from "../kit/widgets/IconButton.svelte";
  import { registered } from "../state/extensions";
  import { usePane } from "../state/panes.svelte";
  import { tools } from "./tool";

  const pane = usePane();
</script>

<div class="floating" role="group" aria-label={t("tools.label")}>
  <ActionButton id="select" />
  {#each tools as { id, readsPicture } (id)}
    {#if !readsPicture || pane.kind?.isPage}<ActionButton {id} />{/if}
  {/each}
  <hr />
  {#each registered("toolRailActions").flat() as id (id)}
    {#if pane.actions.isEnabled(id)}<ActionButton {id} />{/if}
  {/each}
  <IconButton
    icon={Ellipsis}
    label={t("tools.more")}
    aria-haspopup="menu"
    onclick={(event) => openContextMenu(event, pane.actions, registered("moreTools"))}
  />
</div>

<style>
  div {
    position: absolute;
    top: 10px;
    left: 10px;
    z-index: 1;
    display: grid;
    gap: 2px;
    max-height: calc(100% - 20px);
    padding: 3px;
    overflow: hidden auto;
  }
  hr {
    margin: 2px 6px;
    border: 0;
    border-top: 1px solid var(--line);
  }
</style>
