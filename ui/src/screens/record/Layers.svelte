<script lang="ts">
  import Badge from "../../components/Badge.svelte";
  import Panel from "../../components/Panel.svelte";
  import type { LayerView } from "../../lib/bindings";
  import { time } from "../../lib/format";
  import { DAMAGE, LAYER_STATUSES } from "../../lib/status";

  let { layers, intact }: { layers: LayerView[]; intact: boolean } = $props();
</script>

<Panel heading="Layers of proof">
  <ol class="divided">
    {#each layers as { title, status, detail, steps }, index (index)}
      <li data-testid="layer" data-status={status}>
        <div class="row">
          <h3 class={["grow", { soft: status === "not_set_up" }]}>{title}</h3>
          <Badge status={status === "holds" && !intact ? DAMAGE.in_doubt : LAYER_STATUSES[status]} />
        </div>
        {#if status !== "not_set_up"}<p class="soft small">{detail}</p>{/if}
        {#if steps.length > 0}
          <ol class="steps small">
            {#each steps as { label, at, error }, index (index)}
              <li data-tone={error ? "alarm" : at ? "info" : "quiet"}>
                <span>{label}</span>
                {#if at}<span class="soft figures">{time(at)}</span>{/if}
                {#if error}<p class="toned">Failed: {error}</p>{/if}
              </li>
            {/each}
          </ol>
        {/if}
      </li>
    {/each}
  </ol>
</Panel>

<style>
  .steps {
    margin: var(--s2) 0 0 3px;
  }
  .steps li {
    position: relative;
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: 0 var(--s2);
    padding: 2px 0 2px var(--s3);
    border-left: 1px solid var(--line-strong);
  }
  .steps li::before {
    content: "";
    position: absolute;
    top: 8px;
    left: -4px;
    width: 7px;
    height: 7px;
    border: 1px solid var(--tone);
    border-radius: 50%;
    background: var(--tone);
  }
  .steps li[data-tone="quiet"]::before {
    background: var(--surface);
  }
  .steps p {
    width: 100%;
  }
</style>
