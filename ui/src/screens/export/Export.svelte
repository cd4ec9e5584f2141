<script lang="ts">
  import PackageOpen from "@lucide/svelte/icons/package-open";
  import Button from "../../components/Button.svelte";
  import Empty from "../../components/Empty.svelte";
  import History from "../../components/History.svelte";
  import Loaded from "../../components/Loaded.svelte";
  import Notice from "../../components/Notice.svelte";
  import Page from "../../components/Page.svelte";
  import { api } from "../../lib/api";
  import { live } from "../../lib/app.svelte";
  import { nav } from "../../lib/nav.svelte";
  import Draft from "./Draft.svelte";
  import { exportFlow } from "./flow.svelte";
  import Result from "./Result.svelte";

  const flow = exportFlow();
  const query = live(api.fleet);
</script>

<Page
  name="export"
  title="Export"
  subtitle="Make a bundle: one file that an inspector or buyer can verify without you."
>
  {#if flow.saving.result}
    <Result exported={flow.saving.result} again={flow.saving.clear} />
  {:else}
    <Loaded {query}>
      {#snippet children(fleet)}
        {#if fleet.verdict === "altered"}
          <Notice tone="alarm" heading={fleet.summary} data-testid="export-altered">
            <p>A bundle that holds what was altered will be refused. Chains that are intact can still be exported.</p>
          </Notice>
        {/if}
        {#if fleet.chains.length > 0}
          <Draft {flow} chains={fleet.chains} />
        {:else}
          <div class="card">
            <Empty
              icon={PackageOpen}
              heading="Nothing to export yet"
              detail="A bundle is made from sealed records. Import some first."
            >
              <Button kind="primary" onclick={() => nav.go({ screen: "import" })}>Import records</Button>
            </Empty>
          </div>
        {/if}
      {/snippet}
    </Loaded>
  {/if}
  <History heading="Earlier exports" none="Nothing has been exported yet." fetch={api.exportHistory} />
</Page>
