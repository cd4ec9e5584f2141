<script lang="ts">
  import ArchiveRestore from "@lucide/svelte/icons/archive-restore";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import FlaskConical from "@lucide/svelte/icons/flask-conical";
  import FolderOpen from "@lucide/svelte/icons/folder-open";
  import LoaderCircle from "@lucide/svelte/icons/loader-circle";
  import Plus from "@lucide/svelte/icons/plus";
  import ShieldCheck from "@lucide/svelte/icons/shield-check";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import Salvage from "../../components/Salvage.svelte";
  import Services from "../../components/Services.svelte";
  import { app } from "../../lib/app.svelte";
  import { takeFocus } from "../../lib/focus";
  import { nav } from "../../lib/nav.svelte";
  import { Task } from "../../lib/task.svelte";
  import { chooseAndOpenWorkspace, openRecent, openSample } from "../../lib/workspace";
  import Recent from "./Recent.svelte";

  let { begin }: { begin: (step: "create" | "restore") => void } = $props();

  const CHOICES = [
    {
      id: "create",
      icon: Plus,
      name: "Create a workspace",
      text: "Start sealing your operation's records.",
      run: async () => begin("create"),
    },
    {
      id: "open",
      icon: FolderOpen,
      name: "Open a workspace",
      text: "Choose the folder of one you already have.",
      run: chooseAndOpenWorkspace,
    },
    {
      id: "restore",
      icon: ArchiveRestore,
      name: "Restore a workspace",
      text: "Bring one back from a backup, or from your mirror.",
      run: async () => begin("restore"),
    },
    {
      id: "sample",
      icon: FlaskConical,
      name: "Explore the sample fleet",
      text: "Look around with made-up aircraft and crew.",
      run: openSample,
    },
    {
      id: "verify",
      icon: ShieldCheck,
      name: "Verify a bundle",
      text: "Check records you were given. Needs no workspace.",
      run: async () => nav.go({ screen: "verify" }),
    },
  ];

  const task = new Task();
  const problem = $derived(task.problem ?? app.state.problem);
  let chosen = $state("");

  function choose({ id, run }: (typeof CHOICES)[number]) {
    if (task.busy) return;
    chosen = id;
    void task.run(run);
  }
</script>

<h1 tabindex="-1" {@attach takeFocus}>Welcome to Tailproof</h1>
<ProblemNotice {problem} />
{#if problem?.code === "storage" || problem?.code === "altered"}<Salvage />{/if}
<Recent open={(folder) => task.run(() => openRecent(folder))} />
<div class="card divided">
  {#each CHOICES as choice (choice.id)}
    {@const busy = task.busy && chosen === choice.id}
    <button class="row" aria-busy={busy} data-testid="welcome-{choice.id}" onclick={() => choose(choice)}>
      <span class="icon"><choice.icon size={18} /></span>
      <span class="grow"><strong>{choice.name}</strong><span class="soft">{choice.text}</span></span>
      {#if busy}<LoaderCircle size={16} class="spin" />{:else}<ChevronRight size={16} class="soft" />{/if}
    </button>
  {/each}
</div>
<div class="small stack tight">
  <Services services={app.state.services} lead="Nothing is sent anywhere until you allow timestamps." brief />
</div>

<style>
  button {
    gap: var(--s4);
    width: 100%;
    padding: var(--s3) var(--s4);
    outline-offset: -3px;
  }
  button:hover {
    background: var(--hover);
  }
  strong {
    display: block;
  }
  .icon {
    display: flex;
    padding: 10px;
    border-radius: var(--radius-lg);
    background: var(--accent-wash);
    color: var(--accent);
  }
  button:first-child .icon {
    background: var(--accent-fill);
    color: var(--on-fill);
  }
</style>
