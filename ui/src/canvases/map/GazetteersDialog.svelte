<!-- Loads and removes the gazetteers that are searched besides GeoNames. -->
<script lang="ts">
  import MapPinned from "@lucide/svelte/icons/map-pinned";
  import type { Gazetteer } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import LoadedListsDialog from "../../kit/widgets/LoadedListsDialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";

  let { close }: Closable = $props();

  /** The rows that were left out are known only as a file is loaded. */
  let loaded: Gazetteer | undefined;

  async function list() {
    return (await call("gazetteers", {})).map(({ name, places }) => {
      const skipped = name === loaded?.name ? loaded.skipped : 0;
      const size = t("gazetteers.places", { count: places });
      return {
        name,
        size: skipped > 0 ? `${size}, ${t("gazetteers.skipped", { count: skipped })}` : size,
      };
    });
  }
</script>

<LoadedListsDialog
  subject="gazetteers"
  icon={MapPinned}
  extensions={["csv", "tsv", "geojson", "json", "jsonld"]}
  {list}
  load={async (path, encoding) => (loaded = await call("load_gazetteer", { path, encoding }))}
  remove={(name) => call("remove_gazetteer", { name })}
  {close}
/>
