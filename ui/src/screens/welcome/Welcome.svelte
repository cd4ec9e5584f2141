<script lang="ts">
  import Banners from "../../shell/Banners.svelte";
  import Choices from "./Choices.svelte";
  import Create from "./Create.svelte";
  import Introduction from "./Introduction.svelte";
  import Restore from "./Restore.svelte";

  let step = $state<"create" | "restore" | null>(null);
  const back = () => (step = null);
</script>

<Introduction />
<div class="grow side">
  <Banners />
  <main data-testid="screen-welcome">
    <div class="stack">
      {#if step === "create"}<Create {back} />{:else if step === "restore"}<Restore {back} />{:else}<Choices
          begin={(next) => (step = next)}
        />{/if}
    </div>
  </main>
</div>

<style>
  .side,
  main {
    display: flex;
    flex-direction: column;
  }
  main {
    flex: 1;
    overflow-y: auto;
    padding: var(--s5);
  }
  .stack {
    width: 500px;
    margin: auto;
  }
</style>
