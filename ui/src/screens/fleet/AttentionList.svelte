<script lang="ts">
  import Badge from "../../components/Badge.svelte";
  import Button from "../../components/Button.svelte";
  import Capped from "../../components/Capped.svelte";
  import Panel from "../../components/Panel.svelte";
  import type { Action, Attention, Severity } from "../../lib/bindings";
  import { number } from "../../lib/format";
  import { nav } from "../../lib/nav.svelte";
  import { toned, type Status } from "../../lib/status";
  import type { FleetFlow } from "./flow.svelte";

  let { items, flow }: { items: Attention[]; flow: FleetFlow } = $props();

  const SEVERITIES: Record<Severity, Status> = {
    alarm: toned("alarm", "Alarm"),
    warning: toned("caution", "Warning"),
    note: toned("info", "Note"),
  };

  const ACTIONS: Record<Action, { label: string; run: (item: Attention) => void }> = {
    open_chain: { label: "Open the chain", run: ({ chain }) => chain !== null && nav.go({ screen: "chain", chain }) },
    anchor: { label: "Timestamp now", run: () => flow.anchor() },
    allow_anchoring: { label: "Allow timestamps", run: () => flow.anchor() },
    verify: { label: "Verify now", run: () => flow.verify() },
    reanchor: { label: "Re-anchor", run: ({ layer }) => flow.reanchor(layer) },
    open_anchors: { label: "Open Anchors", run: () => nav.go({ screen: "anchors" }) },
    open_settings: { label: "Open Settings", run: () => nav.go({ screen: "settings" }) },
    open_keys: { label: "Open Keys", run: () => nav.go({ screen: "settings", part: "keys" }) },
    open_backups: { label: "Open Backups", run: () => nav.go({ screen: "settings", part: "backups" }) },
    open_mirror: { label: "Open Mirror", run: () => nav.go({ screen: "settings", part: "mirror" }) },
    acknowledge: { label: "Acknowledge", run: ({ alert }) => alert !== null && flow.acknowledge(alert) },
  };
</script>

<Panel heading="Needs attention" note={number(items.length)}>
  <Capped {items} step={5}>
    {#snippet children(shown)}
      <ul class="divided">
        {#each shown as item, index (index)}
          <li data-testid="attention" data-severity={item.severity}>
            <Badge status={SEVERITIES[item.severity]} />
            <div>
              <h3>{item.title}</h3>
              <p class="soft">{item.detail}</p>
            </div>
            {#if item.action}
              {@const { label, run } = ACTIONS[item.action]}
              <Button
                busy={item.action === "reanchor" && flow.anchoring.busy}
                data-testid="attention-{item.action}"
                onclick={() => run(item)}
              >
                {label}
              </Button>
            {/if}
          </li>
        {/each}
      </ul>
    {/snippet}
  </Capped>
</Panel>

<style>
  li {
    display: grid;
    grid-template-columns: 76px 1fr auto;
    align-items: center;
    gap: var(--s3);
  }
</style>
