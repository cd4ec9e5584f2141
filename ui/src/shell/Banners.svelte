<script lang="ts">
  import Eye from "@lucide/svelte/icons/eye";
  import FlaskConical from "@lucide/svelte/icons/flask-conical";
  import WifiOff from "@lucide/svelte/icons/wifi-off";
  import ProblemNotice from "../components/ProblemNotice.svelte";
  import { app } from "../lib/app.svelte";
</script>

<aside aria-label="Notices">
  {#if app.workspace?.sample}
    <p class="row small" data-tone="info" data-testid="sample-label">
      <FlaskConical size={14} />
      <span>
        <strong>Sample fleet.</strong> All of this is made-up data, kept apart from your records and rebuilt each time it
        opens.
      </span>
    </p>
  {/if}
  {#if app.workspace?.copy}
    <p class="row small" data-tone="info" data-testid="copy-label">
      <Eye size={14} />
      <span>
        <strong>Read-only copy.</strong> This is another workstation's workspace, as it was when it was pulled from the mirror.
      </span>
    </p>
  {/if}
  {#if app.state.offline}
    <p class="row small" data-tone="quiet" data-testid="offline-label">
      <WifiOff size={14} />
      <span><strong>Offline mode.</strong> Only services on this machine (loopback) can be reached.</span>
    </p>
  {/if}
  {#if app.query.problem}<div class="pad"><ProblemNotice problem={app.query.problem} retry={app.refresh} /></div>{/if}
</aside>

<style>
  p {
    padding: 6px var(--s5);
    border-bottom: 1px solid var(--tone-line);
    background: var(--tone-wash);
    color: var(--tone);
  }
</style>
