// Descriptions of folders, documents and pages.
import type { Extension } from "../../state/extensions";

export const descriptionsExtension: Extension = {};
