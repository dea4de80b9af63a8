<!-- Loads and removes the vocabularies whose terms are offered as tags. -->
<script lang="ts">
  import BookA from "@lucide/svelte/icons/book-a";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import LoadedListsDialog from "../../kit/widgets/LoadedListsDialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";

  let { close }: Closable = $props();

  async function list() {
    const all = await call("vocabularies", {});
    return all.map(({ name, terms }) => ({
      name,
      size: t("vocabularies.terms", { count: terms }),
    }));
  }
</script>

<LoadedListsDialog
  subject="vocabularies"
  icon={BookA}
  extensions={["csv", "tsv", "rdf", "xml", "ttl", "nt", "json", "jsonld"]}
  {list}
  load={(path, encoding) => call("load_vocabulary", { path, encoding })}
  remove={(name) => call("remove_vocabulary", { name })}
  {close}
/>
