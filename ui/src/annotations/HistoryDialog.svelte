<script lang="ts">
  import type { Version } from "../api/bindings";
  import { call } from "../api/call";
  import { formatDate } from "../i18n/format";
  import { t } from "../i18n/t";
  import Dialog from "../widgets/Dialog.svelte";
  import type { Closable } from "../widgets/openDialog";
  import VirtualList from "../widgets/VirtualList.svelte";
  import { saveQueue } from "./saveQueue";
  import VersionView from "./VersionView.svelte";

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
