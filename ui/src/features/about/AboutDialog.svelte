<!-- The version, whose data comes with Postil, and on request the licences of all its parts. -->
<script lang="ts">
  import logo from "../../../../assets/icons/icon.svg";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import { session } from "../../state/session.svelte";
  import LongText from "./LongText.svelte";

  let { close }: Closable = $props();

  const attempt = new Attempt();
  /** Undefined until they are asked for, and null in a build that has none. */
  let licences = $state<string | null>();

  const showLicences = () => attempt.run(async () => (licences = await call("licences", {})));
</script>

<Dialog title={t("action.about")} {close} {attempt} width={licences ? 820 : undefined}>
  <div class="line">
    <img src={logo} alt="" width="72" height="72" />
    <div class="selectable">
      <h3>{t("about.version", { version: session.current.version })}</h3>
      <p>{t("about.purpose")}</p>
      <p class="soft small">{t("about.licence")}</p>
    </div>
  </div>
  <p class="soft small selectable">{t("about.data")} {t("about.recognition")}</p>
  {#if licences}
    <LongText label={t("about.licences")} text={licences} />
  {:else if licences !== undefined}
    <p role="status">{t("about.noLicences")}</p>
  {/if}
  {#snippet buttons()}
    {#if !licences}
      <button type="button" class="button" onclick={showLicences}>{t("about.licences")}</button>
    {/if}
  {/snippet}
</Dialog>
