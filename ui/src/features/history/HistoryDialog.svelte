<!-- An annotation's earlier versions, any of which can be restored. -->
<script lang="ts">
  import type { Version } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { formatDate } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import VersionView from "../../state/components/VersionView.svelte";
  import { saveQueue } from "../../state/saveQueue";

  let { id, versions, close }: { id: string; versions: Version[] } & Closable = $props();

  let active = $state(0);
  const version = $derived(versions[active]);

  const run = () =>
    version && saveQueue.run(() => call("restore_version", { id, revision: version.revision }));
</script>

<Dialog
  title={t("versions.title")}
  {close}
  width={660}
  submit={{ label: t("versions.restore"), run, disabled: active === 0 || version?.trashed }}
>
  <div class="halves">
    <VirtualList
      label={t("versions.title")}
      items={versions}
      keyOf={({ revision }) => revision}
      heightOf={() => 46}
      {active}
      onselect={(one) => (active = versions.indexOf(one))}
    >
      {#snippet row({ kind, time, author })}
        <div class="grow">
          <p class="clipped">{formatDate(time)}</p>
          <p class="soft small clipped">
            {[t(`change.${kind}`), author].filter(Boolean).join(" · ")}
          </p>
        </div>
      {/snippet}
    </VirtualList>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (a long version is scrolled by keyboard) -->
    <div class="floating stack selectable" tabindex="0">
      {#if version?.trashed}<p class="soft">{t("trash.moved")}</p>
      {:else if version}<VersionView
          view={version.annotation}
          other={versions[active + 1]?.annotation}
        />{/if}
    </div>
  </div>
</Dialog>

<style>
  .halves {
    display: flex;
    gap: 8px;
    height: 320px;
    margin-left: -12px;
  }
  .floating {
    flex: 0 0 58%;
    padding: 14px;
    overflow: hidden auto;
  }
</style>
