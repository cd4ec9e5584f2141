<script lang="ts">
  import Flag from "@lucide/svelte/icons/flag";
  import type { CheckpointMark } from "../../lib/bindings";
  import { number, time } from "../../lib/format";
  import { STATES } from "../../lib/status";

  let { mark, intact }: { mark: CheckpointMark; intact: boolean } = $props();

  const witnesses = $derived(mark.witnesses.join(", ") || STATES[mark.state].word);
</script>

<div
  class="small"
  data-tone={intact ? "info" : "quiet"}
  data-testid="checkpoint"
  title="Checkpoint {number(mark.size)}, made {time(mark.time)}, covers this record and all below it. {witnesses}."
>
  <p class="row toned"><Flag size={12} /><strong class="clip">{number(mark.size)} · {witnesses}</strong></p>
  <p class="soft figures clip">{mark.provenAt ? time(mark.provenAt) : "No trusted time yet"}</p>
</div>

<style>
  .row {
    gap: var(--s1);
  }
</style>
