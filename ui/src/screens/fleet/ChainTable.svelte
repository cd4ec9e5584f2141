<script lang="ts">
  import Badge from "../../components/Badge.svelte";
  import Capped from "../../components/Capped.svelte";
  import type { ChainKind, ChainSummary, Layer } from "../../lib/bindings";
  import { byName } from "../../lib/collections";
  import { date, NONE, number, time } from "../../lib/format";
  import { nav } from "../../lib/nav.svelte";
  import { DAMAGE, KIND_NAMES, LAYER_NAMES, LAYER_STATUSES, LAYERS, STATES } from "../../lib/status";

  type Props = { kind: ChainKind; chains: ChainSummary[]; notSetUp: Layer[]; testnet: string | null };
  let { kind, chains, notSetUp, testnet }: Props = $props();

  const sorted = $derived(
    [...chains].sort((a, b) => Number(!a.firstBreak) - Number(!b.firstBreak) || byName(a.name, b.name)),
  );

  // The overview says which layers are not set up. One column stays, for an alteration to be shown in.
  const inUse = $derived(LAYERS.filter((layer) => layer === "rfc3161" || !notSetUp.includes(layer)));

  const stateOn = (layer: Layer, { layers }: ChainSummary) => (notSetUp.includes(layer) ? "not_set_up" : layers[layer]);
</script>

<Capped items={sorted} step={50}>
  {#snippet children(shown)}
    <table aria-label={KIND_NAMES[kind]}>
      <thead>
        <tr>
          <th class="kind">{KIND_NAMES[kind]}</th>
          <th class="number records">Records</th>
          <th class="last">Last entry</th>
          <th class="review">Review</th>
          {#each inUse as layer (layer)}
            <th
              class="state"
              title={layer === "evm" && testnet ? `${testnet} gives no trusted time.` : LAYER_NAMES[layer]}
            >
              {layer === "rfc3161" ? "Authority" : LAYER_NAMES[layer]}{layer === "evm" && testnet ? " (test net)" : ""}
            </th>
          {/each}
          <th class="verified"><span class="narrow">Checked (UTC)</span><span class="wide">Last checked</span></th>
        </tr>
      </thead>
      <tbody>
        {#each shown as summary (summary.chain)}
          {@const { chain, name, detail, records, lastDate, lastVerified, state, firstBreak, review } = summary}
          {@const integrity = !firstBreak ? "intact" : firstBreak.chain === chain ? "break" : "in_doubt"}
          {@const intact = integrity === "intact"}
          <!-- The name's button is the keyboard's way in: its click reaches the row. -->
          <tr
            data-testid="chain-row"
            data-chain={chain}
            data-name={name}
            data-integrity={integrity}
            data-state={intact ? state : undefined}
            data-rfc3161={intact ? stateOn("rfc3161", summary) : undefined}
            data-ots={intact ? stateOn("ots", summary) : undefined}
            data-evm={intact ? stateOn("evm", summary) : undefined}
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
            <td
              class={["figures", "clip", { soft: !review?.since }]}
              title={review && `Reviewed up to #${review.seq} by ${review.reviewer}, ${time(review.at)}`}
              data-testid="chain-review"
            >
              {#if !review}{NONE}{:else if review.since > 0}<strong>{number(review.since)} since</strong>{:else}Up to
                date{/if}
            </td>
            {#if integrity === "intact"}
              {#each inUse as layer (layer)}
                {@const shown = stateOn(layer, summary)}
                <td><Badge status={shown === "not_set_up" ? LAYER_STATUSES[shown] : STATES[shown]} /></td>
              {/each}
            {:else}
              <td colspan={inUse.length}><Badge status={DAMAGE[integrity]} /></td>
            {/if}
            <td class="figures soft" title={time(lastVerified)}>
              <span class="narrow">{date(lastVerified?.slice(0, 10) ?? null)}</span><span class="wide">
                {time(lastVerified)}
              </span>
            </td>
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
    width: 80px;
  }
  .last {
    width: 100px;
  }
  .review {
    width: 88px;
  }
  .state {
    width: 104px;
  }
  .verified {
    width: 116px;
  }
  .wide {
    display: none;
  }
  @media (min-width: 1400px) {
    .verified {
      width: 196px;
    }
    .narrow {
      display: none;
    }
    .wide {
      display: inline;
    }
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
