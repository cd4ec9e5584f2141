<script lang="ts">
  import Button from "../../../components/Button.svelte";
  import Loaded from "../../../components/Loaded.svelte";
  import Panel from "../../../components/Panel.svelte";
  import { api } from "../../../lib/api";
  import { app, live } from "../../../lib/app.svelte";
  import { KEY_STORES } from "../../../lib/status";
  import Section from "../Section.svelte";
  import Backup from "./Backup.svelte";
  import ChangeKey, { type Change } from "./ChangeKey.svelte";
  import Fingerprint from "./Fingerprint.svelte";
  import KeyRow from "./KeyRow.svelte";
  import LostKey from "./LostKey.svelte";

  const query = live(api.keys);
  let change = $state.raw<Change | null>(null);
</script>

<Loaded {query}>
  {#snippet children(keys)}
    <Panel heading="Signing keys" note={app.workspace ? KEY_STORES[app.workspace.keyStore] : ""}>
      {#snippet actions()}
        <Button data-testid="key-create" onclick={() => (change = { step: "create" })}>Add a spare</Button>
        <Button data-testid="key-rotate" onclick={() => (change = { step: "rotate" })}>Rotate</Button>
      {/snippet}
      <ul class="divided">
        {#each [...keys].reverse() as key (key.key)}<KeyRow {key} begin={(step) => (change = { step, key })} />{/each}
      </ul>
    </Panel>
    <Panel heading="Safekeeping">
      <Section heading="Fingerprint" detail="Give it to an inspector in person. It stays the same when keys change.">
        <Fingerprint />
      </Section>
      <Section heading="Backup" detail="One file with the keys and the wallet, under a passphrase of its own.">
        <Backup {keys} />
      </Section>
      <Section heading="If the key is gone" detail="Without it you can still read and verify, but not seal or export.">
        <LostKey />
      </Section>
    </Panel>
  {/snippet}
</Loaded>
{#if change}<ChangeKey {change} close={() => (change = null)} />{/if}
