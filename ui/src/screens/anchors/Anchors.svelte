<script lang="ts">
  import RefreshCw from "@lucide/svelte/icons/refresh-cw";
  import RotateCcw from "@lucide/svelte/icons/rotate-ccw";
  import { onDestroy, untrack } from "svelte";
  import Button from "../../components/Button.svelte";
  import Loaded from "../../components/Loaded.svelte";
  import Notice from "../../components/Notice.svelte";
  import Page from "../../components/Page.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import { api } from "../../lib/api";
  import { app } from "../../lib/app.svelte";
  import type { AnchorsPage } from "../../lib/bindings";
  import { number } from "../../lib/format";
  import { Query } from "../../lib/query.svelte";
  import Checkpoints from "./Checkpoints.svelte";
  import CrossCheck from "./CrossCheck.svelte";
  import { anchorsFlow, PAGE } from "./flow.svelte";
  import Repair from "./Repair.svelte";

  const flow = anchorsFlow();
  const query = new Query<AnchorsPage>();
  const repairable = $derived(query.problem ? 0 : (query.value?.repairable ?? 0));

  $effect(() => {
    void app.revision;
    const { filter, offset } = flow;
    untrack(() => query.load(() => api.anchors(filter, offset, PAGE)));
  });

  $effect(() => {
    const page = query.value;
    if (page) untrack(() => flow.follow(page));
  });

  onDestroy(flow.upgrading.clear);
</script>

<Page name="anchors" title="Anchors" subtitle="Who outside has witnessed your records, and when.">
  {#snippet actions()}
    <Button
      icon={RefreshCw}
      busy={flow.upgrading.busy}
      title="Ask about everything that is waiting"
      data-testid="upgrade-now"
      onclick={flow.upgrade}
    >
      Check now
    </Button>
    <Button
      kind={repairable > 0 ? "primary" : "plain"}
      icon={RotateCcw}
      busy={flow.running === "all"}
      disabled={repairable === 0}
      title="All that has failed or expired, for the layer and aircraft chosen below"
      data-testid="reanchor-all"
      data-count={repairable}
      onclick={flow.reanchorAll}
    >
      Re-anchor all that failed ({number(repairable)})
    </Button>
  {/snippet}
  <ProblemNotice problem={flow.upgrading.problem} retry={flow.upgrade} />
  {#if flow.upgrading.result}
    <Notice
      tone="info"
      heading="Checked. Whatever is still waiting will be asked about again by itself."
      dismiss={flow.upgrading.clear}
      data-testid="upgrade-result"
    />
  {/if}
  <Loaded {query}>
    {#snippet children(page)}
      {#if page.crossCheck.total > 0}<CrossCheck check={page.crossCheck} />{/if}
      <Checkpoints {page} {flow} />
    {/snippet}
  </Loaded>
  <Repair {flow} />
</Page>
