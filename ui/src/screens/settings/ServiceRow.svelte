<script lang="ts">
  import Badge from "../../components/Badge.svelte";
  import Button from "../../components/Button.svelte";
  import { api } from "../../lib/api";
  import type { Service, Trial } from "../../lib/bindings";
  import { OUTCOMES } from "../../lib/status";
  import { Task } from "../../lib/task.svelte";

  let { service, place }: { service: Service; place: number } = $props();

  const trying = new Task<Trial>();
  const said = $derived(trying.result?.detail ?? trying.problem?.message);
</script>

<li data-testid="service" data-works={trying.result?.works}>
  <span class="soft">{service.role}</span>
  <div>
    <p class="clip">{service.name} <code class="soft">{service.url}</code></p>
    <p class="soft small" role="status">{said}</p>
  </div>
  <span>
    {#if said}<Badge status={OUTCOMES[trying.result?.works ? "passed" : "failed"]} />{/if}
  </span>
  <Button
    busy={trying.busy}
    aria-label="Test {service.name}"
    data-testid="service-test"
    onclick={() => trying.run(() => api.tryService(place))}
  >
    Test
  </Button>
</li>

<style>
  li {
    display: grid;
    grid-template-columns: 232px 1fr auto auto;
    align-items: center;
    gap: var(--s3);
  }
</style>
