// The entry point: fills the registries, makes the first pane and mounts the window.
import { mount } from "svelte";
import App from "./app/App.svelte";
import { registerAll } from "./app/extensions";
import { preventWebViewDefaults } from "./app/webViewDefaults";
import { panes } from "./state/panes.svelte";

import "./kit/styles/tokens.css";
import "./kit/styles/base.css";
import "./kit/styles/controls.css";
import "./kit/styles/prose.css";

preventWebViewDefaults();
registerAll();
panes.add();
mount(App, { target: document.getElementById("app") ?? document.body });
