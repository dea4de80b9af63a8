<!-- Signs in to a remote with a token, or with a name and a password. -->
<script lang="ts">
  import type { RemoteSettings } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";

  let { settings, ondone, close }: { settings: RemoteSettings; ondone: () => void } & Closable =
    $props();

  let method = $state<"token" | "password">("token");
  let user = $state("");
  let secret = $state("");

  async function run() {
    const token = method === "token" ? secret.trim() : `${user}:${secret}`;
    if (!(await call("sign_in_with_token", { settings, token })))
      notices.tell(t("signIn.noKeyring"));
    ondone();
  }
</script>

<Dialog
  title={t("signIn.title", { remote: settings.name })}
  {close}
  submit={{ label: t("signIn.submit"), run }}
>
  <RadioGroup
    legend={t("signIn.method")}
    options={[
      { value: "token", label: t("signIn.token") },
      { value: "password", label: t("signIn.nameAndPassword") },
    ]}
    bind:chosen={method}
  />
  {#if method === "password"}
    <Field label={t("signIn.user")}><input class="input" required bind:value={user} /></Field>
  {/if}
  <Field label={t(`signIn.${method}`)} hint={t("signIn.kept")}>
    <input class="input" type="password" required autocomplete="off" bind:value={secret} />
  </Field>
</Dialog>
