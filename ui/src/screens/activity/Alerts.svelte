<script lang="ts">
  import Badge from "../../components/Badge.svelte";
  import Button from "../../components/Button.svelte";
  import Panel from "../../components/Panel.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import { api } from "../../lib/api";
  import { live } from "../../lib/app.svelte";
  import type { Alert } from "../../lib/bindings";
  import { number, time } from "../../lib/format";
  import { TONE_ICONS, type Status } from "../../lib/status";
  import { fleetFlow } from "../fleet/flow.svelte";

  const flow = fleetFlow();
  const query = live(api.alerts);
  const alerts = $derived([...(query.value ?? [])].reverse());

  function statusOf({ standing, acknowledged }: Alert): Status {
    if (acknowledged) return { word: "Acknowledged", tone: "quiet", icon: TONE_ICONS.good };
    return { word: standing ? "Still altered" : "To look into", tone: "alarm", icon: TONE_ICONS.alarm };
  }
</script>

<ProblemNotice problem={query.problem ?? flow.acknowledging.problem} />
{#if alerts.length > 0}
  <div class="held">
    <Panel heading="Tamper alerts" note={number(alerts.length)}>
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (WebKit lets the keyboard scroll only what has the focus) -->
      <ul class="divided" tabindex="0" aria-label="Tamper alerts">
        {#each alerts as alert (alert.id)}
          <li data-testid="alert" data-acknowledged={alert.acknowledged}>
            <span class="figures">{time(alert.at)}</span>
            <p>{alert.message}</p>
            <Badge status={statusOf(alert)} />
            {#if !alert.standing && !alert.acknowledged}
              <Button data-testid="acknowledge" onclick={() => flow.acknowledge(alert.id)}>Acknowledge</Button>
            {/if}
          </li>
        {/each}
      </ul>
    </Panel>
  </div>
{/if}

<style>
  .held {
    flex: none;
  }
  ul {
    max-height: 132px;
    overflow-y: auto;
    outline-offset: -2px;
  }
  li {
    display: grid;
    grid-template-columns: 164px 1fr auto auto;
    align-items: center;
    gap: var(--s3);
  }
</style>
