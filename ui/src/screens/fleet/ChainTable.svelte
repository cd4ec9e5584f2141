<script lang="ts">
  import Badge from "../../components/Badge.svelte";
  import Capped from "../../components/Capped.svelte";
  import type { ChainKind, ChainSummary } from "../../lib/bindings";
  import { date, number, time } from "../../lib/format";
  import { nav } from "../../lib/nav.svelte";
  import { KIND_NAMES, standing } from "../../lib/status";

  let { kind, chains }: { kind: ChainKind; chains: ChainSummary[] } = $props();

  const byName = new Intl.Collator("en", { numeric: true }).compare;
  const sorted = $derived(
    [...chains].sort((a, b) => Number(!a.firstBreak) - Number(!b.firstBreak) || byName(a.name, b.name)),
  );
</script>

<Capped items={sorted} step={50}>
  {#snippet children(shown)}
    <table aria-label={KIND_NAMES[kind]}>
      <thead>
        <tr>
          <th class="kind">{KIND_NAMES[kind]}</th>
          <th class="number records">Records</th>
          <th class="last">Last entry</th>
          <th class="state">State</th>
          <th class="verified">Last checked</th>
        </tr>
      </thead>
      <tbody>
        {#each shown as { chain, name, detail, records, lastDate, lastVerified, state, firstBreak } (chain)}
          {@const integrity = !firstBreak ? "intact" : firstBreak.chain === chain ? "break" : "in_doubt"}
          <!-- The name's button is the keyboard's way in: its click reaches the row. -->
          <tr
            data-testid="chain-row"
            data-chain={chain}
            data-name={name}
            data-integrity={integrity}
            data-state={integrity === "intact" ? state : undefined}
            onclick={() => nav.go({ screen: "chain", chain })}
          >
            <td title={detail ? `${name}, ${detail}` : name}>
              <div class="row">
                <button class="link clip" data-testid="open-chain">{name}</button><span class="grow clip soft">
                  {detail}
                </span>
              </div>
            </td>
            <td class="number">{number(records)}</td>
            <td class="figures clip">{date(lastDate)}</td>
            <td><Badge status={standing({ integrity, state })} /></td>
            <td class="figures soft">{time(lastVerified)}</td>
          </tr>
        {/each}
      </tbody>
    </table>
  {/snippet}
</Capped>

<style>
  .kind {
    color: var(--text);
    font-weight: 600;
  }
  .records {
    width: 100px;
  }
  .last,
  .state {
    width: 120px;
  }
  .verified {
    width: 196px;
  }
  tbody tr {
    cursor: pointer;
  }
  tbody tr:hover {
    background: var(--hover);
  }
  tr[data-integrity="break"] {
    background: var(--alarm-wash);
  }
  button {
    min-width: 64px;
  }
</style>
