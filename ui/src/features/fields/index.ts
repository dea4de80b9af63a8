// Fields on annotations.
import type { Extension } from "../../state/extensions";

export const fieldsExtension: Extension = {};
