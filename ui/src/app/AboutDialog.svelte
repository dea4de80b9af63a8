<!-- The version, the licence, and whose data comes with Postil. -->
<script lang="ts">
  import logo from "../../../assets/icons/icon.svg";
  import { t } from "../kit/messages/t";
  import Dialog from "../kit/widgets/Dialog.svelte";
  import type { Closable } from "../kit/widgets/openDialog";
  import { session } from "../state/session.svelte";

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
  <p class="soft small selectable">{t("about.data")}</p>
  <p class="soft small selectable">{t("about.recognition")}</p>
</Dialog>
