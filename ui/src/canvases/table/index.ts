// Tables: CSV files and workbooks, annotated by cell, row or column.
import Table from "@lucide/svelte/icons/table";
import { t } from "../../kit/messages/t";
import type { Extension } from "../../state/extensions";
import TableViewer from "./TableViewer.svelte";

export const tableExtension: Extension = {
  canvasKinds: {
    table: {
      Viewer: TableViewer,
      icon: Table,
      hasEncoding: true,
      emptyHint: () => "annotations.noSelectionsHint",
    },
  },
  scopes: {
    cells: {
      icon: Table,
      label: ({ scope }) =>
        scope.kind === "cells" ? t("scope.cells", { range: scope.range }) : "",
      filterLabel: "filter.cells",
    },
  },
};
