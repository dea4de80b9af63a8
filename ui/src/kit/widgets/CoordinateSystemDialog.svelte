<!-- Chooses a coordinate system by its name or code, or takes its definition. -->
<script lang="ts" module>
  export interface SystemChoice {
    /** An EPSG code, WKT or a PROJ string. */
    code: string;
    name: string;
    isDegrees: boolean;
  }
</script>

<script lang="ts">
  import { call } from "../api/call";
  import { t } from "../messages/t";
  import { Attempt } from "./attempt.svelte";
  import Dialog from "./Dialog.svelte";
  import LookUp from "./LookUp.svelte";
  import type { Closable } from "./openDialog";

  interface Props extends Closable {
    explanation: string;
    /** If it throws, the dialog stays open and shows why. */
    use: (system: SystemChoice | null) => unknown;
    /** The label of a button that chooses null: whatever holds when no system is chosen. */
    usual?: string;
  }
  let { explanation, use, usual, close }: Props = $props();

  const DEFINITION = /^(\+\w+=|\w+\s*\[)/;
  const attempt = new Attempt();

  async function find(typed: string): Promise<SystemChoice[]> {
    if (!DEFINITION.test(typed)) return call("find_coordinate_systems", { typed });
    return [{ code: typed, name: t("system.typed"), isDegrees: false }];
  }

  async function choose(system: SystemChoice | null) {
    if (!attempt.busy && (await attempt.run(() => use(system)))) close();
  }
</script>

<Dialog title={t("system.title")} {close} {attempt} width={560}>
  <p class="selectable">{explanation}</p>
  <p class="soft small">{t("system.hint")}</p>
  <LookUp label={t("system.find")} {find} {choose}>
    {#snippet row({ name, code })}
      <span class="grow clipped" title={name}>{name}</span>
      {#if !DEFINITION.test(code)}<span class="soft small">{code}</span>{/if}
    {/snippet}
  </LookUp>
  {#snippet buttons()}
    {#if usual}
      <button type="button" class="button" onclick={() => choose(null)}>{usual}</button>
    {/if}
  {/snippet}
</Dialog>
