<script lang="ts">
  import Badge from "../../components/Badge.svelte";
  import type { Proof } from "../../lib/bindings";
  import { count, number } from "../../lib/format";
  import { OUTCOMES } from "../../lib/status";

  let { proof }: { proof: Proof } = $props();

  const [ROW, MIDDLE, REACH] = [40, 380, 270];
  const height = $derived((proof.steps.length + 1) * ROW);
  const y = (level: number) => height - ROW / 2 - level * ROW;
</script>

{#snippet node(x: number, level: number, hash: string, kind: string, note: string)}
  <g class={kind} transform="translate({x} {y(level)})">
    <title>{hash}</title>
    <rect x="-104" y="-13" width="208" height="26" rx="6" />
    <text x="-94" y="4">{note}</text>
    <text class="hash" x="94" y="4" text-anchor="end">{hash.slice(0, 8)}</text>
  </g>
{/snippet}

<div class="stack tight" data-testid="merkle-path" data-holds={proof.holds} data-steps={proof.steps.length}>
  <p class="row">
    <Badge status={OUTCOMES[proof.holds ? "passed" : "failed"]} />
    {proof.holds ? "The record's hash leads" : "The record's hash does not lead"} to the root that checkpoint
    {number(proof.checkpoint)} signs.
  </p>
  <svg
    viewBox="0 0 {2 * MIDDLE} {height}"
    role="img"
    aria-label="A tree with this record at its foot, and {count(proof.steps.length, 'step')} up to the root"
  >
    <path class="spine" d="M{MIDDLE} {y(0)}V{y(proof.steps.length)}" />
    {#each proof.steps as { sibling, records, earlier }, level (level)}
      {@const x = MIDDLE + (earlier ? -REACH : REACH)}
      {@const edge = earlier ? 104 : -104}
      <path d="M{x + edge} {y(level)}L{MIDDLE - edge} {y(level + 1)}" />
      {@render node(x, level, sibling, "other", count(records, earlier ? "earlier record" : "later record"))}
    {/each}
    {#each proof.steps as { result }, level (level)}
      {@const isRoot = level === proof.steps.length - 1}
      {@render node(
        MIDDLE,
        level + 1,
        result,
        isRoot && proof.holds ? "end" : "step",
        isRoot ? "Root" : "Both together",
      )}
    {/each}
    {@render node(MIDDLE, 0, proof.leaf, "end", "This record")}
  </svg>
</div>

<style>
  svg {
    width: 760px;
    max-width: 100%;
    font-size: var(--text-sm);
  }
  path {
    fill: none;
    stroke: var(--line-input);
  }
  .spine {
    stroke: var(--accent);
    stroke-width: 2;
  }
  rect {
    fill: var(--sunken);
    stroke: var(--line-strong);
  }
  text {
    fill: var(--text-soft);
  }
  .hash {
    font: var(--text-xs) var(--font-mono);
  }
  .step rect {
    fill: var(--accent-wash);
    stroke: var(--accent-line);
  }
  .step text {
    fill: var(--accent);
  }
  .end rect {
    fill: var(--accent-fill);
    stroke: none;
  }
  .end text {
    fill: var(--on-fill);
  }
</style>
