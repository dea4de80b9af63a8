<!-- Makes an empty passage of each stretch of speech that has none, ready to be typed in. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import Slider from "../../kit/widgets/Slider.svelte";
  import type { Pane } from "../../state/pane.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import { outside, speechIn } from "./pauses";
  import { playerOf } from "./player.svelte";
  import { newPassageId, savePassages } from "./transcribing";
  import { transcriptOf } from "./transcript.svelte";

  interface Props extends Closable {
    pane: Pane;
    canvas: number;
    /** Hears the id of the first passage that was made. */
    onmade: (id: string) => void;
  }
  let { pane, canvas, onmade, close }: Props = $props();

  const player = untrack(() => playerOf(pane));
  // A note on a whole chapter does not mean that its words are written down.
  const taken = untrack(() => transcriptOf(pane).all).filter(
    ({ text, view }) => text || !view.summary,
  );
  let pause = $state(0.5);

  const found = $derived.by(() => {
    const speech = player.waveforms.flatMap(({ start: offset, peaks }) =>
      speechIn(peaks, pause).map(({ start, end }) => ({
        start: offset + start,
        end: Math.min(offset + end, player.duration),
      })),
    );
    return outside(speech, taken);
  });

  async function run() {
    const drafts = found.map(({ start, end }) => ({
      id: newPassageId(),
      range: player.rangeBetween(start, end),
    }));
    await saveQueue.run(() => savePassages(pane, canvas, drafts));
    if (drafts[0]) onmade(drafts[0].id);
  }
</script>

<Dialog
  title={t("pauses.title")}
  {close}
  submit={{ label: t("pauses.make"), run, disabled: found.length === 0 }}
>
  <p>{t("pauses.hint")}</p>
  <Slider
    label={t("pauses.shortest")}
    min={0.2}
    max={2}
    step={0.1}
    value={pause}
    shown={t("pauses.seconds", { seconds: pause })}
    set={(value) => (pause = value)}
  />
  <p class="soft" role="status">
    {found.length > 0 ? t("pauses.found", { count: found.length }) : t("pauses.none")}
  </p>
</Dialog>
