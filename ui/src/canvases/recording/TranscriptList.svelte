<!-- The passages as text to read and to edit. Only the rows in view exist, and the selected one. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { t } from "../../kit/messages/t";
  import { usePane } from "../../state/panes.svelte";
  import { openSelectionMenu } from "../../state/selectionMenu";
  import PassageField from "./PassageField.svelte";
  import { countWhile, type Passage } from "./passages";
  import { playerOf } from "./player.svelte";
  import { RowOffsets } from "./rowOffsets";
  import { goTo, textOf } from "./transcribing";
  import { transcriptOf } from "./transcript.svelte";
  import TranscriptRow from "./TranscriptRow.svelte";

  const pane = usePane();
  const player = playerOf(pane);
  const transcript = transcriptOf(pane);

  const [LINE, PADDING, LETTER] = [22, 10, 7];
  const OVERSCAN = 60;
  const COARSE = 4096;
  /** Room under the last row, so that it can be typed in above any notice. */
  const ROOM_BELOW = 72;

  let list: HTMLElement;
  let [width, height, scrolled] = $state([0, 0, 0]);
  /** Counts the corrections to `offsets`, which is not reactive itself. */
  let corrections = $state(0);
  /** The row to bring into view, until the rows around it have been measured. */
  let wanted = -1;
  let hasCursor = $state(false);

  const hasNames = $derived(
    transcript.speakers.length > 0 || transcript.passages.some(({ tier }) => tier),
  );
  const gutter = $derived(hasNames ? (width < 560 ? 136 : 168) : 76);

  /** A passage that is not stored yet has a place among the rows, where null stands for it. */
  const { rows, edited } = $derived.by(() => {
    const { passages, current } = transcript;
    const stored = current?.view
      ? passages.findIndex(({ view }) => view.id === current.view?.id)
      : -1;
    if (!current || stored >= 0) return { rows: passages, edited: stored };
    const start = current.range?.start ?? 0;
    const at = countWhile(passages.length, (index) => (passages[index]?.start ?? 0) <= start);
    return { rows: [...passages.slice(0, at), null, ...passages.slice(at)], edited: at };
  });
  const heard = $derived(
    transcript.heard.map((index) => (rows[edited] === null && index >= edited ? index + 1 : index)),
  );

  const wordsOf = ({ text, view }: Passage) => text || view.summary;
  const measured = $derived.by(() => {
    void [width, gutter];
    return new WeakMap<Passage, number>();
  });
  const offsets = $derived.by(() => {
    const letters = Math.max(10, Math.min(600, width - gutter - 14) / LETTER);
    const estimate = (row: Passage | null) =>
      PADDING + LINE * Math.max(1, Math.ceil((row ? wordsOf(row).length : 0) / letters));
    return new RowOffsets(rows.map((row) => (row && measured.get(row)) ?? estimate(row)));
  });
  const topOf = (index: number) => (void corrections, offsets.topOf(index));
  const indexAt = (y: number) => (void corrections, offsets.indexAt(y));
  const first = $derived(indexAt(scrolled - OVERSCAN));
  const last = $derived(indexAt(scrolled + height + OVERSCAN));
  const inView = $derived(
    rows
      .slice(first, last + 1)
      .flatMap((passage, offset) => (passage ? { passage, index: first + offset } : [])),
  );

  // Exact only near the end, since each change of height has the whole list painted again.
  const fullHeight = $derived.by(() => {
    const exact = topOf(rows.length) + ROOM_BELOW;
    return exact - scrolled < 2 * COARSE ? exact : Math.ceil(exact / COARSE) * COARSE;
  });

  function scrollTo(top: number) {
    list.scrollTop = top;
    scrolled = list.scrollTop;
  }

  /** A row that is out of sight comes to the upper part, so that the list moves seldom. */
  function reveal(index: number) {
    const [top, bottom] = [offsets.topOf(index), offsets.topOf(index + 1)];
    const below = Math.min(ROOM_BELOW, height / 4);
    if (top >= list.scrollTop && bottom + below <= list.scrollTop + height) return;
    scrollTo(Math.max(top - height / 4, bottom + below - height));
  }

  function measure() {
    const anchor = offsets.indexAt(list.scrollTop);
    let [hasMoved, above] = [false, 0];
    for (const element of list.querySelectorAll<HTMLElement>("[role=listitem]")) {
      const index = Number(element.getAttribute("aria-posinset")) - 1;
      const [row, { offsetHeight }] = [rows[index], element];
      const by = offsets.setHeight(index, offsetHeight);
      if (row) measured.set(row, offsetHeight);
      hasMoved ||= by !== 0;
      if (index < anchor) above += by;
      if (by !== 0 && index === edited && hasCursor && index >= first && index <= last)
        wanted = index;
    }
    // What is being read stays where it is when a row above it turns out taller.
    if (above !== 0) scrollTo(list.scrollTop + above);
    const before = scrolled;
    if (hasMoved) corrections += 1;
    else if (wanted >= 0 && wanted < rows.length) reveal(wanted);
    if (!hasMoved && scrolled === before) wanted = -1;
  }

  /** The text does not move under someone who is typing. */
  const followed = $derived(hasCursor && edited >= 0 ? edited : (heard.at(-1) ?? -1));
  function follow(index: number) {
    if (index < 0) return;
    wanted = index;
    corrections += 1;
  }
  $effect(() => {
    const index = followed;
    untrack(() => follow(index));
  });
  const selected = $derived(edited);
  $effect(() => {
    const index = selected;
    untrack(() => follow(index));
  });
  // In a pause between passages, as when a recording is opened where it was left.
  const nearest = $derived.by(() => {
    if (player.playing || heard.length > 0 || edited >= 0) return -1;
    return countWhile(rows.length, (index) => (rows[index]?.start ?? 0) <= player.time) - 1;
  });
  $effect(() => {
    const index = nearest;
    untrack(() => follow(index));
  });

  $effect(() => {
    void [inView, corrections, offsets, transcript.current && textOf(transcript.current)];
    if (width > 0 && height > 0) untrack(measure);
  });

  function edit(event: MouseEvent, passage: Passage) {
    if (event.button !== 0) return;
    event.preventDefault();
    if (event.shiftKey || event.ctrlKey || event.metaKey) return pane.toggle(passage.view.id);
    const caret = document.caretRangeFromPoint(event.clientX, event.clientY);
    const isInWords = caret?.startContainer.nodeType === Node.TEXT_NODE;
    void goTo(pane, passage, isInWords ? caret.startOffset : undefined);
  }
</script>

{#snippet reading(shown: typeof inView)}
  {#each shown as { passage, index } (passage.view.id)}
    <TranscriptRow
      {index}
      count={rows.length}
      top={topOf(index)}
      start={passage.start}
      speaker={passage.speaker}
      tier={passage.tier}
      isHeard={heard.includes(index)}
      isSelected={pane.isSelected(passage.view.id)}
    >
      <p
        class="words"
        role="presentation"
        dir="auto"
        onmousedown={(event) => edit(event, passage)}
        oncontextmenu={(event) => openSelectionMenu(event, pane, passage.view.id)}
      >
        {#if passage.text}{passage.text}{:else}<span class="soft aside">
            {passage.view.summary ? t("transcript.note", { note: passage.view.summary }) : "…"}
          </span>{/if}
      </p>
    </TranscriptRow>
  {/each}
{/snippet}

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it is scrolled by keyboard) -->
<div
  bind:this={list}
  bind:clientWidth={width}
  bind:clientHeight={height}
  class="transcript"
  role="list"
  tabindex="0"
  aria-label={t("transcript.title")}
  style:--gutter="{gutter}px"
  onscroll={() => (scrolled = list.scrollTop)}
  onfocusin={({ target }) => (hasCursor = target === transcript.field)}
  onfocusout={() => queueMicrotask(() => (hasCursor = document.activeElement === transcript.field))}
>
  <div role="presentation" style:height="{fullHeight}px">
    {@render reading(inView.filter(({ index }) => index < edited))}
    <!-- One field serves each passage in turn, so that no key is lost between two. -->
    {#if transcript.current}
      {const selection = $derived(transcript.current)}
      <TranscriptRow
        index={edited}
        count={rows.length}
        top={topOf(edited)}
        start={selection.range?.start ?? 0}
        speaker={transcript.speakerIn(selection)}
        tier={rows[edited]?.tier}
        isHeard={heard.includes(edited)}
        isSelected
      >
        <PassageField {selection} />
      </TranscriptRow>
    {/if}
    {@render reading(inView.filter(({ index }) => index > edited))}
  </div>
</div>

<style>
  .transcript {
    flex: 1;
    min-height: 0;
    overflow: hidden scroll;
    outline-offset: -2px;
    overflow-anchor: none;
    contain: strict;
  }
  .transcript > div {
    position: relative;
  }
  .aside {
    font: italic 13px / 20px var(--font);
  }
</style>
