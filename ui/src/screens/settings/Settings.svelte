<script lang="ts">
  import { untrack } from "svelte";
  import Page from "../../components/Page.svelte";
  import Segmented from "../../components/Segmented.svelte";
  import { app } from "../../lib/app.svelte";
  import type { SettingsPart } from "../../lib/nav.svelte";
  import Backups from "./backups/Backups.svelte";
  import Keys from "./keys/Keys.svelte";
  import Mirror from "./mirror/Mirror.svelte";
  import Personal from "./Personal.svelte";
  import Timestamps from "./Timestamps.svelte";

  let { part: first = "timestamps" }: { part?: SettingsPart } = $props();

  const isACopy = app.workspace?.copy;
  const PARTS = {
    timestamps: { label: "Timestamps", subtitle: "How this workspace gets its timestamps.", content: Timestamps },
    keys: { label: "Keys", subtitle: "What signs this workspace's records.", content: Keys },
    backups: { label: "Backups", subtitle: "A copy for when this computer fails.", content: Backups },
    mirror: { label: "Mirror", subtitle: "A copy that one laptop cannot rewrite.", content: Mirror },
    personal: { label: "This computer", subtitle: "Your name, the look, and whom you trust.", content: Personal },
  };
  let part = $state(untrack(() => (isACopy ? "personal" : first)));
  const shown = $derived(PARTS[part]);
  const options = (Object.keys(PARTS) as SettingsPart[]).map((name): [SettingsPart, string] => [
    name,
    PARTS[name].label,
  ]);
</script>

<Page name="settings" title="Settings" subtitle={shown.subtitle}>
  {#snippet actions()}{#if !isACopy}<Segmented
        name="settings"
        label="Part of the settings"
        {options}
        bind:value={part}
      />{/if}{/snippet}
  <shown.content />
</Page>
