// The type of an icon component.
import type Square from "@lucide/svelte/icons/square";

export type Icon = typeof Square;
