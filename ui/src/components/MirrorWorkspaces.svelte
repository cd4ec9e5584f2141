<script lang="ts">
  import type { Listed } from "../lib/bindings";
  import { time } from "../lib/format";
  import Button from "./Button.svelte";

  type Props = { workspaces: Listed[]; none: string; label: string; busy: boolean; choose: (chosen: Listed) => void };
  let { workspaces, none, label, busy, choose }: Props = $props();
</script>

<ul class="divided">
  {#each workspaces as listed (listed.workspace)}
    <li class="row" data-testid="mirrored">
      <div class="grow">
        <h3>{listed.operator}</h3>
        <p class="soft small"><code>{listed.fingerprint}</code></p>
        <p class="soft small">Synced by {listed.role}. Last added to: {time(listed.receivedAt)}</p>
      </div>
      <Button
        disabled={busy}
        aria-label="{label}: {listed.operator}"
        data-testid="mirrored-choose"
        onclick={() => choose(listed)}
      >
        {label}
      </Button>
    </li>
  {:else}
    <li class="soft">{none}</li>
  {/each}
</ul>
