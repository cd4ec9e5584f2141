<script lang="ts">
  import { app } from "../../lib/app.svelte";
  import type { ChainReport, Scope } from "../../lib/bindings";
  import { date, number } from "../../lib/format";
  import Capped from "../Capped.svelte";
  import Panel from "../Panel.svelte";

  let { chains, scope }: { chains: ChainReport[]; scope: Scope | null } = $props();

  const labelOf = (type: string) => app.state.recordTypes.find(({ name }) => name === type)?.label ?? type;

  function typesOf({ types }: Scope): string {
    if (types === null) return "All";
    const all = app.state.recordTypes.map(({ name }) => name);
    const left = all.filter((name) => !types.includes(name));
    if (left.length > 0 && left.length < types.length) return `All but: ${left.map(labelOf).join(", ")}`;
    return types.map(labelOf).join(", ") || "None";
  }

  function datesOf({ from, to }: Scope): string {
    if (from && to) return `${date(from)} to ${date(to)}`;
    if (from) return `From ${date(from)}`;
    return to ? `Up to ${date(to)}` : "All";
  }
</script>

<Panel heading="Scope" data-testid="scope">
  {#if scope}
    <dl class="facts pad">
      <dt>Types</dt>
      <dd>{typesOf(scope)}</dd>
      <dt>Dates</dt>
      <dd>{datesOf(scope)}</dd>
    </dl>
  {/if}
  <Capped items={chains} step={6}>
    {#snippet children(shown)}
      <table>
        <thead><tr><th>Chain</th><th class="number">Records</th><th class="number">Withheld</th></tr></thead>
        <tbody>
          {#each shown as { name, records, withheld }, index (index)}
            <tr>
              <td class="clip" title={name}>{name}</td>
              <td class="number">{number(records)}</td>
              <td class="number">{number(withheld)}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    {/snippet}
  </Capped>
</Panel>

<style>
  dl {
    --label: 44px;
  }
  .number {
    width: 80px;
    padding-right: var(--s4);
  }
</style>
