<!-- Picks the folder or document to move something into. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { t } from "../../kit/messages/t";
  import type { Closable } from "../../kit/widgets/openDialog";
  import Picker from "../../kit/widgets/Picker.svelte";
  import { TOP, tree } from "../../state/tree.svelte";

  interface Props extends Closable {
    nodes: number[];
    pick: (folder: number) => void;
  }
  let { nodes, pick, close }: Props = $props();

  const moved = new Set(untrack(() => nodes));
  const arePages = ![...moved].some((key) => tree.entries.has(key));
  const able = tree
    .containers()
    .filter(({ entry }) => arePages || entry.kind === "folder")
    .filter(({ entry }) => !tree.lineage(entry.key).some(({ key }) => moved.has(key)))
    .map(({ entry, path }) => ({ key: entry.key, path }));
</script>

<Picker
  label={t("arrange.moveTo")}
  items={[...able, { key: TOP, path: t("arrange.top") }]}
  textOf={({ path }) => path}
  pick={({ key }) => pick(key)}
  {close}
>
  {#snippet row({ path })}<span class="grow clipped" dir="auto">{path}</span>{/snippet}
</Picker>
