<script lang="ts">
  import FileQuestionMark from "@lucide/svelte/icons/file-question-mark";
  import Copyable from "../../components/Copyable.svelte";
  import Headline from "../../components/Headline.svelte";
  import Panel from "../../components/Panel.svelte";
  import type { FileCheck } from "../../lib/bindings";
  import { time } from "../../lib/format";
  import { nav } from "../../lib/nav.svelte";
  import { VERDICTS, type Status } from "../../lib/status";

  let { check }: { check: FileCheck } = $props();

  const NOT_SEALED: Status = { word: "Not a sealed file", tone: "caution", icon: FileQuestionMark };
  const sealed = $derived(check.sealed.length > 0);
  const records = $derived(sealed ? check.sealed : check.namesakes);
</script>

<Headline
  status={sealed ? VERDICTS[check.verdict] : NOT_SEALED}
  summary={check.summary}
  data-testid="file-verdict"
  data-verdict={check.verdict}
  data-sealed={sealed}
>
  <dl class="facts pad">
    <dt>SHA-384</dt>
    <dd><Copyable label="SHA-384" value={check.sha384} /></dd>
  </dl>
</Headline>
{#if records.length > 0}
  <Panel heading={sealed ? "Where it is sealed" : "Other files of this name"}>
    <ul class="divided">
      {#each records as { chain, chainName, seq, label, name, recordedAt, supersededBy }, index (index)}
        <li class="row">
          <button class="link" data-testid="open-sealed" onclick={() => nav.go({ screen: "record", chain, seq })}>
            {chainName} #{seq}
          </button>
          <span class="grow clip">
            {label} · {name}{supersededBy === null ? "" : ` · replaced by #${supersededBy}`}
          </span>
          <span class="soft figures">{time(recordedAt)}</span>
        </li>
      {/each}
    </ul>
  </Panel>
{/if}
