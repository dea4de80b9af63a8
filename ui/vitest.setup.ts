// Node 20 has no `navigator`, from which the interface takes its language and its kind of keyboard.
import { vi } from "vitest";

vi.stubGlobal("navigator", { language: "en", languages: ["en"], userAgent: "" });
