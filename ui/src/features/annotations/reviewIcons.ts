// The icon of each review state.
import CircleCheck from "@lucide/svelte/icons/circle-check";
import CircleDashed from "@lucide/svelte/icons/circle-dashed";
import CircleX from "@lucide/svelte/icons/circle-x";
import type { Review } from "../../kit/api/bindings";
import type { Icon } from "../../kit/widgets/icon";

export const reviewIcons: Record<Review, Icon> = {
  pending: CircleDashed,
  approved: CircleCheck,
  rejected: CircleX,
};
