<script lang="ts">
  import Printer from "@lucide/svelte/icons/printer";
  import Badge from "../../../components/Badge.svelte";
  import Copyable from "../../../components/Copyable.svelte";
  import SaveFile from "../../../components/SaveFile.svelte";
  import TextField from "../../../components/TextField.svelte";
  import { api } from "../../../lib/api";
  import { app } from "../../../lib/app.svelte";
  import { TONE_ICONS, type Status } from "../../../lib/status";

  let other = $state("");
  const digits = (text: string) => text.toLowerCase().replace(/[\s:-]/g, "");
  const [own, typed] = $derived([digits(app.workspace?.fingerprint ?? ""), digits(other)]);
  const status: Status = $derived(
    typed === own
      ? { word: "The same", tone: "good", icon: TONE_ICONS.good }
      : own.startsWith(typed)
        ? { word: `${own.length - typed.length} more characters to go`, tone: "quiet", icon: TONE_ICONS.quiet }
        : { word: "Different", tone: "caution", icon: TONE_ICONS.caution },
  );
</script>

<Copyable label="the fingerprint" value={app.workspace?.fingerprint ?? ""} />
<SaveFile name="print-fingerprint" label="Save a page to print…" icon={Printer} save={api.printFingerprint} />
<TextField
  label="Compare it with another"
  placeholder="Type or paste a fingerprint"
  data-testid="compare-input"
  bind:value={other}
/>
<p role="status" data-testid="compare-result">
  {#if typed}<Badge {status} />{/if}
</p>
