<!-- A text in which some words are marked. Its spaces are kept as they are. -->
<script lang="ts">
  type Mark = "chosen" | "doubtful" | false;

  let { text, markOf }: { text: string; markOf: (index: number, word: string) => Mark } = $props();

  const runs = $derived.by(() => {
    const all: { text: string; mark: Mark }[] = [];
    let index = 0;
    for (const piece of text.match(/\s+|\S+/g) ?? []) {
      const [mark, last] = [piece.trim() !== "" && markOf(index++, piece), all.at(-1)];
      if (last && !last.mark && !mark) last.text += piece;
      else all.push({ text: piece, mark });
    }
    return all;
  });
</script>

<!-- prettier-ignore -->
{#each runs as { text, mark }, index (index)}{#if mark}<mark class={mark}>{text}</mark>{:else}{text}{/if}{/each}

<style>
  mark {
    border-radius: 2px;
    background: none;
    color: inherit;
  }
  .chosen {
    background: var(--marker);
  }
  .doubtful {
    background: var(--warning-soft);
    text-decoration: underline dotted var(--warning);
    text-underline-offset: 3px;
  }
</style>
