<script lang="ts">
  import { onMount } from "svelte";
  import ProblemNotice from "./components/ProblemNotice.svelte";
  import Prompts from "./dialogs/Prompts.svelte";
  import { on } from "./lib/api";
  import { app } from "./lib/app.svelte";
  import { nav } from "./lib/nav.svelte";
  import Welcome from "./screens/welcome/Welcome.svelte";
  import Banners from "./shell/Banners.svelte";
  import DropHint from "./shell/DropHint.svelte";
  import { acceptDrop } from "./shell/drop";
  import { carryOut, onShortcut, overlays } from "./shell/orders.svelte";
  import Overlays from "./shell/Overlays.svelte";
  import Router from "./shell/Router.svelte";
  import Sidebar from "./shell/Sidebar.svelte";

  // Listening comes first, so that no change falls between the first read and the first event.
  onMount(async () => {
    await Promise.allSettled([
      on("changed", app.refresh),
      on("progress", (progress) => (app.progress = progress)),
      on("dragging", (dragging) => (app.dragging = dragging)),
      on("dropped", acceptDrop),
      on("ordered", (order) => order && carryOut(order)),
      on("trouble", (problem) => (overlays.problem = problem)),
    ]);
    await app.refresh();
  });

  $effect.pre(() => {
    void app.visit;
    nav.go({ screen: "home" });
  });

  $effect(() => {
    document.documentElement.dataset.theme = app.query.value?.preferences.theme;
  });
</script>

<svelte:window onkeydown={onShortcut} />

{#if app.query.value}
  {#key app.visit}
    <div class="window">
      {#if !app.workspace && nav.route.screen !== "verify"}
        <Welcome />
      {:else}
        <Sidebar />
        <div class="grow content"><Banners /><Router /></div>
      {/if}
    </div>
  {/key}
  <DropHint />
  <Overlays />
{:else}
  <div class="pad"><ProblemNotice problem={app.query.problem} retry={app.refresh} /></div>
{/if}
<Prompts />

<style>
  .window {
    display: flex;
    height: 100vh;
  }
  .content {
    display: flex;
    flex-direction: column;
  }
</style>
