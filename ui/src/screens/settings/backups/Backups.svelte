<script lang="ts">
  import Download from "@lucide/svelte/icons/download";
  import Badge from "../../../components/Badge.svelte";
  import Button from "../../../components/Button.svelte";
  import Loaded from "../../../components/Loaded.svelte";
  import Panel from "../../../components/Panel.svelte";
  import ProblemNotice from "../../../components/ProblemNotice.svelte";
  import Salvage from "../../../components/Salvage.svelte";
  import Warnings from "../../../components/Warnings.svelte";
  import Working from "../../../components/Working.svelte";
  import { api } from "../../../lib/api";
  import { live } from "../../../lib/app.svelte";
  import type { BackedUp } from "../../../lib/bindings";
  import { bytes, time } from "../../../lib/format";
  import { toned } from "../../../lib/status";
  import { Task } from "../../../lib/task.svelte";
  import Section from "../Section.svelte";
  import Archive from "./Archive.svelte";
  import Schedule from "./Schedule.svelte";

  const query = live(api.backups);
  const saving = new Task<BackedUp>();
</script>

<Loaded {query}>
  {#snippet children({ last, schedule })}
    <Panel heading="Backups" note="To restore one, close this workspace">
      <Section
        heading="Back up now"
        detail="One file with every record, proof and attachment. It is read back and verified."
      >
        <div class="row">
          <Button
            kind="primary"
            icon={Download}
            busy={saving.busy}
            data-testid="back-up"
            onclick={() => saving.run(api.backUp)}
          >
            Back up…
          </Button>
          <span data-testid="last-backup">
            <Badge status={last ? toned("good", `Backed up ${time(last.at)}`) : toned("caution", "No backup yet")} />
          </span>
        </div>
        {#if saving.busy}<Working label="Backing up" />{/if}
        {#if last}<p class="soft small"><code>{last.file}</code> · {bytes(last.size)}</p>{/if}
        <Warnings warnings={saving.result?.warnings ?? []} />
        <ProblemNotice problem={saving.problem} />
      </Section>
      <Section
        heading="Schedule"
        detail="While Tailproof is open, and only if there are new records. The newest eight are kept."
      >
        <Schedule {schedule} />
      </Section>
      <Section heading="Archive" detail="A bundle for each year that has ended, which can be read without Tailproof.">
        <Archive />
      </Section>
      <Section
        heading="If the database is damaged"
        detail="Saves every record whose seals still hold, with the files and proofs."
      >
        <Salvage />
      </Section>
    </Panel>
  {/snippet}
</Loaded>
