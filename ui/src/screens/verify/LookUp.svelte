<script lang="ts">
  import Globe from "@lucide/svelte/icons/globe";
  import Button from "../../components/Button.svelte";
  import type { Report } from "../../lib/bindings";
  import type { VerifyFlow } from "./flow.svelte";

  let { flow, report }: { flow: VerifyFlow; report: Report } = $props();

  const unchecked = $derived(
    report.checks.some(({ check, outcome }) => (check === "ots" || check === "evm") && outcome === "not_made"),
  );
</script>

{#if unchecked && !flow.online && report.verdict !== "altered"}
  <div class="card pad row">
    <p class="grow">
      <strong>This was checked offline.</strong>
      <span class="soft">
        Its blockchain anchors count only once they are looked up. That sends block numbers and transaction hashes to
        the Bitcoin header sources and EVM nodes, and no records.
      </span>
    </p>
    <Button icon={Globe} data-testid="look-up" onclick={flow.lookUp}>Look them up</Button>
  </div>
{/if}
