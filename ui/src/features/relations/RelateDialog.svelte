<!-- Names a link between two annotations, and first finds the other end if that is not given. -->
<script lang="ts" module>
  export interface End {
    id: string;
    words: string;
  }
</script>

<script lang="ts">
  import Spline from "@lucide/svelte/icons/spline";
  import type { Finding, Term } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { matcher } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import { focusSoon } from "../../kit/widgets/focus";
  import LookUp from "../../kit/widgets/LookUp.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import Thumbnail from "../../kit/widgets/Thumbnail.svelte";
  import { wordsOf } from "../../state/describe";
  import { saveQueue } from "../../state/saveQueue";
  import { cropOf } from "../../state/thumbnails";
  import { relationNames } from "./relationNames";

  let { from, to: given, close }: { from: End; to?: End } & Closable = $props();

  const MOST_HITS = 20;
  const MOST_OFFERED = 8;
  let to = $derived(given);
  let name = $state("");
  let terms = $state.raw<Term[]>([]);

  const offered = $derived(
    [
      ...new Set([...terms.map(({ label }) => label), ...relationNames.all.filter(matcher(name))]),
    ].slice(0, MOST_OFFERED),
  );

  const termsFor = async (typed: string) => (typed ? call("terms", { typed }) : []);
  $effect(() => {
    const typed = name.trim();
    // A failure shows when the link is made, which asks again.
    termsFor(typed).then(
      (found) => typed === name.trim() && (terms = found),
      () => {},
    );
  });

  async function find(query: string): Promise<Finding[]> {
    const { hits } = await call("search", { query, limit: MOST_HITS });
    return hits.filter(({ annotation }) => annotation.id !== from.id);
  }

  function choose({ annotation }: Finding) {
    to = { id: annotation.id, words: wordsOf(annotation) };
    return focusSoon("[data-relation-name]");
  }

  async function run() {
    const [label, other] = [name.trim(), to?.id];
    if (other === undefined) return;
    const term = (await termsFor(label)).find((one) => one.label === label)?.iri;
    await saveQueue.run(() => call("relate", { id: from.id, other, label: label || null, term }));
    if (label) relationNames.note(label);
  }
</script>

<Dialog
  title={t("relations.dialogTitle")}
  {close}
  width={500}
  submit={{ label: t("relations.submit"), run, disabled: !to }}
>
  {#if to}
    <p class="line ends">
      <span class="clipped" dir="auto">{from.words}</span>
      <span class="soft clipped">
        {t("relations.outgoing", { name: name.trim() || t("relations.unnamed") })}
      </span>
      <span class="clipped" dir="auto">{to.words}</span>
    </p>
    <Field label={t("relations.name")} hint={t("relations.nameHint")}>
      <input class="input" dir="auto" autocomplete="off" data-relation-name bind:value={name} />
    </Field>
    <div class="line wrapping offered">
      {#each offered as label (label)}
        <button
          type="button"
          class="button small"
          title={terms.find((one) => one.label === label)?.iri}
          onclick={() => (name = label)}
        >
          {label}
          {#if terms.some((one) => one.label === label)}<span class="soft">
              {t("vocabularies.term")}
            </span>{/if}
        </button>
      {/each}
    </div>
  {:else}
    <LookUp label={t("relations.find")} {find} {choose}>
      {#snippet row({ annotation, canvasLabel })}
        <Thumbnail
          src={annotation.regions.length > 0 ? cropOf(annotation) : null}
          fallback={Spline}
          size={34}
        />
        <span class="grow clipped" dir="auto">{wordsOf(annotation)}</span>
        <span class="soft small clipped" dir="auto">{canvasLabel}</span>
      {/snippet}
    </LookUp>
  {/if}
</Dialog>

<style>
  .ends {
    justify-content: center;
    padding: 10px 12px;
    border-radius: var(--radius);
    background: var(--hover);
    font-weight: 600;
  }
  .ends .soft {
    flex-shrink: 0;
    max-width: 45%;
    font-weight: 400;
  }
  .offered {
    align-content: start;
    gap: 6px;
    min-height: 54px;
  }
  .offered .button {
    height: 24px;
    padding: 0 10px;
    border-radius: 12px;
    font-weight: 400;
  }
</style>
