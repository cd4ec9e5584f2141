<script lang="ts">
  import CircleQuestionMark from "@lucide/svelte/icons/circle-question-mark";
  import UserCheck from "@lucide/svelte/icons/user-check";
  import type { Snippet } from "svelte";
  import type { Identity } from "../../lib/bindings";
  import type { Status } from "../../lib/status";
  import Badge from "../Badge.svelte";
  import Copyable from "../Copyable.svelte";
  import Panel from "../Panel.svelte";

  let { identity, children }: { identity: Identity; children?: Snippet } = $props();

  const CONFIRMED: Status = { word: "Confirmed", tone: "good", icon: UserCheck };
  const UNCONFIRMED: Status = { word: "Not confirmed", tone: "caution", icon: CircleQuestionMark };
</script>

<Panel heading="Who signed" data-testid="identity" data-confirmed={identity.confirmed}>
  {#snippet actions()}<Badge status={identity.confirmed ? CONFIRMED : UNCONFIRMED} />{/snippet}
  <div class="pad stack tight">
    <div>
      <p class="soft small">Name given by the signer</p>
      <strong>{identity.operator}</strong>
    </div>
    <div data-testid="fingerprint">
      <p class="soft small">Key fingerprint</p>
      <Copyable label="the fingerprint" value={identity.fingerprint} />
    </div>
    <details class="small">
      <summary>Whole key</summary>
      <Copyable label="the key" value={identity.key} />
    </details>
    {@render children?.()}
  </div>
</Panel>
