<!-- A source in the library, which unfolds to show its canvases. -->
<script lang="ts">
  import BookOpen from "@lucide/svelte/icons/book-open";
  import ChevronDown from "@lucide/svelte/icons/chevron-down";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import Earth from "@lucide/svelte/icons/earth";
  import FileQuestionMark from "@lucide/svelte/icons/file-question-mark";
  import Files from "@lucide/svelte/icons/files";
  import Folder from "@lucide/svelte/icons/folder";
  import LibraryBig from "@lucide/svelte/icons/library-big";
  import type { SourceKind, SourceView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import type { Icon } from "../../kit/widgets/icon";

  let { source, unfolded }: { source: SourceView; unfolded: boolean } = $props();

  const icons: Record<SourceKind, Icon> = {
    folder: Folder,
    file: Files,
    manifest: BookOpen,
    collection: LibraryBig,
    map: Earth,
    placeholder: FileQuestionMark,
  };
  const label = $derived(source.kind === "placeholder" ? t("library.placeholders") : source.label);
  const Glyph = $derived(icons[source.kind]);
  const Chevron = $derived(unfolded ? ChevronDown : ChevronRight);
</script>

<span class="line soft glyphs" aria-hidden="true">
  <Chevron size={14} /><Glyph size={15} strokeWidth={1.8} />
</span>
<span class="grow clipped label" dir="auto" title={label}>{label}</span>
{#if source.canvases > 0}
  <span class="soft small" title={t("pages", { count: source.canvases })}>
    {t("number", { count: source.canvases })}
  </span>
{/if}

<style>
  .glyphs {
    gap: 2px;
    margin-left: -3px;
  }
  .label {
    font-weight: 600;
  }
</style>
