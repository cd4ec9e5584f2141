<script lang="ts">
  import Anchor from "@lucide/svelte/icons/anchor";
  import FileInput from "@lucide/svelte/icons/file-input";
  import House from "@lucide/svelte/icons/house";
  import LoaderCircle from "@lucide/svelte/icons/loader-circle";
  import LogOut from "@lucide/svelte/icons/log-out";
  import PackageCheck from "@lucide/svelte/icons/package-check";
  import Plane from "@lucide/svelte/icons/plane";
  import ScrollText from "@lucide/svelte/icons/scroll-text";
  import Search from "@lucide/svelte/icons/search";
  import Settings from "@lucide/svelte/icons/settings";
  import ShieldCheck from "@lucide/svelte/icons/shield-check";
  import Brand from "../components/Brand.svelte";
  import { app } from "../lib/app.svelte";
  import { nav } from "../lib/nav.svelte";
  import { shownKeys } from "./keys";
  import { carryOut } from "./orders.svelte";
  import WorkspaceDialog from "./WorkspaceDialog.svelte";

  const VERIFY = { screen: "verify", label: "Verify", icon: ShieldCheck } as const;
  const WITHOUT_WORKSPACE = [{ screen: "home", label: "Welcome", icon: House }, VERIFY] as const;
  const WITH_WORKSPACE = [
    { screen: "home", label: "Fleet", icon: Plane },
    { screen: "import", label: "Import", icon: FileInput },
    { screen: "anchors", label: "Anchors", icon: Anchor },
    { screen: "export", label: "Export", icon: PackageCheck },
    VERIFY,
    { screen: "activity", label: "Activity", icon: ScrollText },
    { screen: "settings", label: "Settings", icon: Settings },
  ] as const;

  const FOR_A_COPY = WITH_WORKSPACE.filter(({ screen }) => screen !== "import" && screen !== "export");

  const items = $derived(app.workspace?.copy ? FOR_A_COPY : app.workspace ? WITH_WORKSPACE : WITHOUT_WORKSPACE);
  const current = $derived(
    items.find(({ screen }) => screen === nav.route.screen || (screen === nav.parent.screen && screen !== "home"))
      ?.screen ?? "home",
  );
  const activity = $derived(app.state.anchoring ? "Timestamping…" : app.state.verifying ? "Verifying…" : null);
  let showWorkspace = $state(false);
</script>

<nav aria-label="Main">
  <div class="brand"><Brand /></div>
  {#if app.workspace}
    <button class="row item search" data-testid="nav-search" onclick={() => carryOut("search")}>
      <Search size={16} /><span class="grow">Search</span><span class="small">{shownKeys("Ctrl+K")}</span>
    </button>
  {/if}
  {#each items as { screen, label, icon: Icon } (screen)}
    <button
      class="row item"
      aria-current={screen === current ? "page" : undefined}
      data-testid="nav-{label.toLowerCase()}"
      onclick={() => nav.go({ screen })}
    >
      <Icon size={16} />{label}
    </button>
  {/each}
  <div class="grow"></div>
  <div role="status">
    {#if activity}<p class="row item small" data-testid="background">
        <LoaderCircle size={16} class="spin" />{activity}
      </p>{/if}
  </div>
  {#if app.workspace}
    <hr />
    <button class="item" data-testid="workspace-details" onclick={() => (showWorkspace = true)}>
      <span class="small">Workspace</span>
      <strong class="clip">{app.workspace.operator}</strong>
    </button>
    <button class="row item" data-testid="close-workspace" onclick={() => carryOut("close")}>
      <LogOut size={16} />Close workspace
    </button>
  {/if}
</nav>

{#if showWorkspace && app.workspace}<WorkspaceDialog
    workspace={app.workspace}
    close={() => (showWorkspace = false)}
  />{/if}

<style>
  nav {
    --accent: var(--on-navy);
    display: flex;
    flex: none;
    flex-direction: column;
    gap: 2px;
    width: 196px;
    padding: var(--s3);
    background: var(--navy);
    color: var(--on-navy);
  }
  .brand {
    padding: var(--s2) var(--s1) 20px;
  }
  .item {
    gap: 10px;
    padding: 7px 10px;
    border-radius: var(--radius);
    color: var(--on-navy-soft);
    font-weight: 500;
  }
  .search {
    margin-bottom: var(--s2);
    box-shadow: inset 0 0 0 1px var(--navy-raised);
  }
  button:hover,
  .item[aria-current] {
    background: var(--navy-raised);
    color: var(--on-navy);
  }
  strong {
    display: block;
    color: var(--on-navy);
  }
  hr {
    margin: var(--s1) 0;
    border: 0;
    border-top: 1px solid var(--navy-raised);
  }
</style>
