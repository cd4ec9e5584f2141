<script lang="ts">
  import Badge from "../../../components/Badge.svelte";
  import Button from "../../../components/Button.svelte";
  import Loaded from "../../../components/Loaded.svelte";
  import MirrorLogin from "../../../components/MirrorLogin.svelte";
  import Panel from "../../../components/Panel.svelte";
  import ProblemNotice from "../../../components/ProblemNotice.svelte";
  import Warnings from "../../../components/Warnings.svelte";
  import Working from "../../../components/Working.svelte";
  import { api } from "../../../lib/api";
  import { live } from "../../../lib/app.svelte";
  import type { MirrorStep, MirrorView } from "../../../lib/bindings";
  import { count, time } from "../../../lib/format";
  import { toned, type Status } from "../../../lib/status";
  import { Task } from "../../../lib/task.svelte";
  import Section from "../Section.svelte";
  import Others from "./Others.svelte";

  const query = live(api.mirror);
  const changing = new Task<string[]>();
  const change = (step: MirrorStep) => changing.run(() => api.changeMirror(step));
  let login = $state({ address: "", password: "" });
  let editing = $state(false);

  async function setUp(event: SubmitEvent) {
    event.preventDefault();
    await change({ step: "set_up", login });
    if (!changing.problem) [editing, login.password] = [false, ""];
  }

  function standing({ last, behind, problem }: MirrorView): Status {
    if (problem) return problem.code === "altered" ? toned("alarm", "Refused") : toned("caution", "Not syncing");
    return last && behind === 0
      ? toned("good", `Up to date, ${time(last.at)}`)
      : toned("info", `${count(behind, "record")} to send`);
  }
</script>

<Loaded {query}>
  {#snippet children(view)}
    <Panel heading="Mirror" note="Optional">
      <Section
        heading="PostgreSQL"
        detail="It gets every record, attachment and proof, and can only be added to. Its other readers see them all."
      >
        {#if view.address === null || editing}
          <form class="stack tight" onsubmit={setUp}>
            <MirrorLogin bind:login />
            <div class="row">
              <Button type="submit" kind="primary" busy={changing.busy} data-testid="mirror-set-up">
                Connect and sync
              </Button>
              {#if editing}<Button onclick={() => (editing = false)}>Cancel</Button>{/if}
            </div>
          </form>
        {:else}
          <p data-testid="mirror-status"><Badge status={standing(view)} /></p>
          <p class="soft small"><code>{view.address}</code></p>
          <div class="row">
            <Button busy={changing.busy} data-testid="mirror-sync" onclick={() => change({ step: "sync" })}>
              Sync now
            </Button>
            {#if view.problem?.code === "altered"}
              <Button data-testid="mirror-catch-up" onclick={() => change({ step: "catch_up" })}>
                Catch up from the mirror
              </Button>
            {/if}
            <Button kind="ghost" onclick={() => ([editing, login.address] = [true, view.address ?? ""])}>Change</Button>
            <Button kind="ghost" data-testid="mirror-stop" onclick={() => change({ step: "stop" })}>
              Stop syncing
            </Button>
          </div>
        {/if}
        {#if changing.busy}<Working label="Syncing" />{/if}
        <ProblemNotice problem={changing.problem ?? view.problem} />
        <Warnings warnings={changing.result ?? []} />
      </Section>
    </Panel>
    {#if view.address !== null && view.problem?.code !== "remote"}{#key view.address}<Others />{/key}{/if}
  {/snippet}
</Loaded>
