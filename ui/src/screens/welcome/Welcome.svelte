<script lang="ts">
  import Banners from "../../shell/Banners.svelte";
  import Choices from "./Choices.svelte";
  import Create from "./Create.svelte";
  import Introduction from "./Introduction.svelte";

  let creating = $state(false);
</script>

<Introduction />
<div class="grow side">
  <Banners />
  <main data-testid="screen-welcome">
    <div class="stack">
      {#if creating}<Create back={() => (creating = false)} />{:else}<Choices create={() => (creating = true)} />{/if}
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
