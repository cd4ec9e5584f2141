<script lang="ts">
  import Modal from "../components/Modal.svelte";
  import ProblemNotice from "../components/ProblemNotice.svelte";
  import { app } from "../lib/app.svelte";
  import { shownKeys } from "./keys";
  import { overlays } from "./orders.svelte";
  import Search from "./Search.svelte";

  const close = () => (overlays.showing = null);
</script>

{#if overlays.showing === "search" && app.workspace}
  <Search {close} />
{:else if overlays.showing === "shortcuts"}
  <Modal name="shortcuts" title="Keyboard shortcuts" {close}>
    <dl class="facts">
      {#each app.state.shortcuts as { label, keys } (keys)}
        <dt><kbd>{shownKeys(keys)}</kbd></dt>
        <dd>{label}</dd>
      {/each}
    </dl>
    <p class="soft">In a list of records, the arrow keys move and Enter opens.</p>
  </Modal>
{/if}
{#if overlays.problem}
  <Modal name="trouble" title="That could not be done" close={() => (overlays.problem = null)}>
    <ProblemNotice problem={overlays.problem} />
  </Modal>
{/if}
