<script lang="ts">
  import Copyable from "../components/Copyable.svelte";
  import Modal from "../components/Modal.svelte";
  import { app } from "../lib/app.svelte";
  import type { WorkspaceInfo } from "../lib/bindings";
  import { KEY_STORES } from "../lib/status";

  let { workspace, close }: { workspace: WorkspaceInfo; close: () => void } = $props();
</script>

<Modal name="workspace" title="This workspace" {close}>
  <dl class="facts">
    <dt>Operator</dt>
    <dd>{workspace.operator}</dd>
    <dt>Fingerprint</dt>
    <dd data-testid="workspace-fingerprint"><Copyable label="the fingerprint" value={workspace.fingerprint} /></dd>
    <dt>Folder</dt>
    <dd><Copyable label="the folder" value={workspace.folder} /></dd>
    <dt>Signing key</dt>
    <dd>{KEY_STORES[workspace.keyStore]}</dd>
    <dt>Timestamps</dt>
    <dd>{workspace.anchoringAllowed ? "Allowed" : "Not allowed yet, so nothing is sent"}</dd>
    <dt>Tailproof</dt>
    <dd>{app.state.version}</dd>
  </dl>
  <p class="soft">
    Give the fingerprint to your inspector in person or by phone. It lets them confirm that a bundle is yours.
  </p>
</Modal>

<style>
  dl {
    --label: 84px;
  }
</style>
