<!-- Lays the video under the shapes, so that it zooms and turns with them. -->
<script lang="ts">
  import Layer from "ol/layer/Layer";
  import { compose, create, multiply, toString } from "ol/transform";
  import type { Surface } from "../../stage/surface";
  import { usePane } from "../../state/panes.svelte";
  import { playerOf } from "./player.svelte";

  let { surface }: { surface: Surface } = $props();

  const player = playerOf(usePane());

  $effect(() => {
    const { element } = player;
    const holder = document.createElement("div");
    holder.append(element);
    const layer = new Layer({
      render({ coordinateToPixelTransform, viewState: { resolution } }) {
        // Sized in screen pixels, so that the video is scaled once, by the player.
        const toMap = compose(create(), 0, 0, resolution, -resolution, 0, 0, 0);
        Object.assign(element.style, {
          position: "absolute",
          objectFit: "fill",
          transformOrigin: "0 0",
          width: `${surface.page[2] / resolution}px`,
          height: `${surface.page[3] / resolution}px`,
          transform: toString(multiply([...coordinateToPixelTransform], toMap)),
        });
        return holder;
      },
    });
    return surface.addBackdrop([layer]);
  });
</script>
