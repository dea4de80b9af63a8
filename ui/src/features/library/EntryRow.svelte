<!-- A folder, a document or a saved search in the library, with how many pages and annotations it holds. -->
<script lang="ts">
  import BookOpen from "@lucide/svelte/icons/book-open";
  import ChevronDown from "@lucide/svelte/icons/chevron-down";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import Earth from "@lucide/svelte/icons/earth";
  import FileQuestionMark from "@lucide/svelte/icons/file-question-mark";
  import Files from "@lucide/svelte/icons/files";
  import Folder from "@lucide/svelte/icons/folder";
  import LibraryBig from "@lucide/svelte/icons/library-big";
  import Search from "@lucide/svelte/icons/search";
  import type { LibraryEntry, NodeKind, SourceKind } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import type { Icon } from "../../kit/widgets/icon";
  import { tree } from "../../state/tree.svelte";
  import AnnotationCount from "./AnnotationCount.svelte";

  let { entry, unfolded }: { entry: LibraryEntry; unfolded?: boolean } = $props();

  const ICONS: Partial<Record<SourceKind | NodeKind, Icon>> = {
    manifest: BookOpen,
    collection: LibraryBig,
    map: Earth,
    placeholder: FileQuestionMark,
    document: Files,
    search: Search,
  };
  const name = $derived(tree.nameOf(entry.key));
  const Glyph = $derived(ICONS[entry.sourceKind ?? entry.kind] ?? ICONS[entry.kind] ?? Folder);
  const Chevron = $derived(unfolded ? ChevronDown : ChevronRight);
</script>

<span class={["line soft glyphs", { flat: entry.kind === "search" }]} aria-hidden="true">
  <Chevron size={14} /><Glyph size={15} strokeWidth={1.8} />
</span>
<span class="grow clipped label" dir="auto" title={entry.query ?? name}>{name}</span>
{#if entry.pages > 0}
  <span class="soft small" title={t("pages", { count: entry.pages })}>
    {t("number", { count: entry.pages })}
  </span>
{/if}
<AnnotationCount count={tree.annotations[entry.key] ?? 0} />

<style>
  .glyphs {
    gap: 2px;
    margin-left: -3px;
    margin-right: -2px;
  }
  .flat > :global(:first-child) {
    visibility: hidden;
  }
  .label {
    font-weight: 600;
  }
</style>
