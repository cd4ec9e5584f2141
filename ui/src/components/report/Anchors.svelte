<script lang="ts">
  import CircleCheck from "@lucide/svelte/icons/circle-check";
  import CircleDashed from "@lucide/svelte/icons/circle-dashed";
  import type { AnchorReport } from "../../lib/bindings";
  import { number, time } from "../../lib/format";
  import { LAYER_NAMES, type Status } from "../../lib/status";
  import Badge from "../Badge.svelte";
  import Capped from "../Capped.svelte";
  import Panel from "../Panel.svelte";

  let { anchors }: { anchors: AnchorReport[] } = $props();

  const TRUSTED: Status = { word: "Trusted", tone: "good", icon: CircleCheck };
  const UNTRUSTED: Status = { word: "Not relied on", tone: "quiet", icon: CircleDashed };
</script>

<Panel heading="Anchors" note="Outside witnesses of the time">
  <Capped items={anchors} step={4}>
    {#snippet children(shown)}
      <ul class="divided">
        {#each shown as anchor, index (index)}
          <li data-testid="anchor" data-trusted={anchor.trusted}>
            <div class="row">
              <h3 class="grow">{anchor.witness}</h3>
              <Badge status={anchor.trusted ? TRUSTED : UNTRUSTED} />
            </div>
            {#if anchor.time}<p class="figures">{time(anchor.time)}</p>{/if}
            <p class="soft small">
              {LAYER_NAMES[anchor.layer]}{anchor.checkpoint === null
                ? ""
                : `, checkpoint ${number(anchor.checkpoint)}`}.
              {anchor.detail}
            </p>
          </li>
        {:else}
          <li class="soft">None. No outside witness vouches for the time.</li>
        {/each}
      </ul>
    {/snippet}
  </Capped>
</Panel>
