<script lang="ts">
  import Archive from "@lucide/svelte/icons/archive";
  import Ban from "@lucide/svelte/icons/ban";
  import KeyRound from "@lucide/svelte/icons/key-round";
  import Badge from "../../../components/Badge.svelte";
  import Button from "../../../components/Button.svelte";
  import type { KeyInfo, KeyState } from "../../../lib/bindings";
  import { time } from "../../../lib/format";
  import type { Status } from "../../../lib/status";
  import type { Change } from "./ChangeKey.svelte";

  let { key, begin }: { key: KeyInfo; begin: (step: Change["step"]) => void } = $props();

  const STATUSES: Record<KeyState, Status> = {
    signing: { word: "Signing", tone: "good", icon: KeyRound },
    spare: { word: "Spare", tone: "info", icon: KeyRound },
    retired: { word: "Retired", tone: "quiet", icon: Archive },
    revoked: { word: "Revoked", tone: "quiet", icon: Ban },
  };
  const steps = $derived(
    (
      [
        ["trust", "Trust it", !key.trusted],
        ["use", "Sign with it", key.state === "spare"],
        ["retire", "Retire", key.state === "spare"],
        ["revoke", "Revoke", key.state !== "revoked"],
      ] as const
    ).filter(([, , applies]) => applies),
  );
</script>

<li data-testid="key" data-state={key.state}>
  <Badge status={STATUSES[key.state]} />
  <div>
    <p class="clip"><strong>{key.name}</strong> <code class="soft">{key.fingerprint}</code></p>
    <p class="soft small">
      Added {time(key.addedAt)}{key.endorsed ? "" : ", in place of a lost key"}.
      {#if key.endedAt}Out of use since {time(key.endedAt)}. {key.reason}{/if}
    </p>
  </div>
  <div class="row">
    {#each steps as [step, label] (step)}
      <Button
        kind={step === "trust" ? "primary" : "ghost"}
        aria-label="{label}: {key.name}"
        data-testid="key-{step}"
        onclick={() => begin(step)}
      >
        {label}
      </Button>
    {/each}
  </div>
</li>

<style>
  li {
    display: grid;
    grid-template-columns: 80px 1fr auto;
    align-items: center;
    gap: var(--s3);
  }
  code {
    margin-left: var(--s2);
  }
</style>
