<!-- A field for a time in a recording. -->
<script lang="ts">
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { formatTime, parseTime } from "../../kit/time/time";
  import { usePane } from "../../state/panes.svelte";

  let { label, time, set }: { label: string; time: number; set: (time: number) => void } = $props();

  const pane = usePane();

  /** Held still while it is being typed in, though the recording plays on. */
  let held = $state<string | null>(null);
  let typed = $state<string | null>(null);

  function commit() {
    const [text, parsed] = [typed, parseTime(typed ?? "")];
    typed = held = null;
    if (parsed !== null) set(parsed);
    else if (text !== null) notices.fail(t("player.badTime", { text }));
  }

  function onkeydown({ key }: KeyboardEvent) {
    if (key === "Escape") typed = held = null;
    else if (key === "Enter") commit();
    else return;
    pane.focus();
  }
</script>

<input
  class="input"
  aria-label={label}
  title={label}
  spellcheck="false"
  value={typed ?? held ?? formatTime(time)}
  oninput={({ currentTarget }) => (typed = currentTarget.value)}
  onfocus={() => (held = formatTime(time))}
  onblur={() => queueMicrotask(commit)}
  {onkeydown}
/>

<style>
  input {
    flex: none;
    width: 88px;
    padding-inline: 4px;
    font-variant-numeric: tabular-nums;
    text-align: center;
  }
</style>
