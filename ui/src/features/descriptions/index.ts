// Descriptions of folders, documents and pages: a form, a table, and taking them from a file.
import NotebookText from "@lucide/svelte/icons/notebook-text";
import Table from "@lucide/svelte/icons/table";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { askEncoding } from "../../kit/widgets/askEncoding";
import { chooseFile } from "../../kit/widgets/fileDialogs";
import { focusSoon } from "../../kit/widgets/focus";
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import { chosenNodes } from "../../state/navigation";
import { overview } from "../../state/overview.svelte";
import { tree } from "../../state/tree.svelte";
import DescribeFromDialog from "./DescribeFromDialog.svelte";
import DescriptionPanel from "./DescriptionPanel.svelte";
import DescriptionTable from "./DescriptionTable.svelte";
import { descriptionFields } from "./descriptionFields.svelte";

const hasEntries = () => tree.entries.size > 0;

async function describeFrom() {
  const extensions = ["csv", "tsv", "txt", "xlsx", "xls", "ods", "xml"];
  const path = await chooseFile(t("describeFrom.choose"), {
    name: t("describeFrom.files"),
    extensions,
  });
  const encoding = path ? await askEncoding([path]) : undefined;
  if (!path || encoding === undefined) return;
  const look = () => call("describe_from", { path, encoding, preview: true });
  const preview = await jobs.run(t("describeFrom.job"), look, { cancellable: false });
  await openDialog(DescribeFromDialog, { path, encoding, preview });
}

export const descriptionsExtension: Extension = {
  actions: (pane) => ({
    describe: {
      keys: ["Mod+Shift+D"],
      icon: NotebookText,
      enabled: hasEntries,
      checked: () => overview.describing,
      run() {
        overview.describing = !overview.describing;
        return overview.describing && focusSoon(".description textarea");
      },
    },
    descriptionTable: {
      icon: Table,
      enabled: hasEntries,
      checked: () => overview.view === "descriptions",
      run: () => overview.toggle("descriptions", chosenNodes(pane)),
    },
    describeFrom: { enabled: hasEntries, run: describeFrom },
  }),
  titleBarActions: ["describe"],
  workspaceViews: [DescriptionTable, DescriptionPanel],
  onProjectOpened: () => descriptionFields.reset(),
};
