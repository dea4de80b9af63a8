<script lang="ts">
  import logo from "../../../assets/icons/icon.svg";
  import { t } from "../i18n/t";
  import { session } from "../project/session.svelte";
  import Dialog from "../widgets/Dialog.svelte";
  import type { Closable } from "../widgets/openDialog";

  let { close }: Closable = $props();
</script>

<Dialog title={t("action.about")} {close}>
  <div class="line">
    <img src={logo} alt="" width="72" height="72" />
    <div class="selectable">
      <h3>{t("about.version", { version: session.current.version })}</h3>
      <p>{t("about.purpose")}</p>
      <p class="soft small">{t("about.licence")}</p>
    </div>
  </div>
</Dialog>
