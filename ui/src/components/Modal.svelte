<script lang="ts">
  import { Dialog } from "bits-ui";
  import type { Snippet } from "svelte";
  import Button from "./Button.svelte";

  type Props = {
    name: string;
    title: string;
    wide?: boolean;
    close: () => void;
    /** Without it the dialog only informs. */
    confirm?: { label: string; run: () => void; busy?: boolean };
    children: Snippet;
  };
  let { name, title, wide = false, close, confirm, children }: Props = $props();

  function submit(event: SubmitEvent) {
    event.preventDefault();
    confirm?.run();
  }
</script>

<Dialog.Root bind:open={() => true, () => close()}>
  <Dialog.Portal>
    <div class="scrim">
      <!-- The body never scrolls, and the scroll lock would write a style attribute, which the CSP refuses. -->
      <Dialog.Content preventScroll={false} interactOutsideBehavior={confirm ? "ignore" : "close"}>
        {#snippet child({ props })}
          <div {...props} class={["card", "modal", { wide }]} data-testid="{name}-dialog">
            <form onsubmit={submit}>
              <Dialog.Title class="modal-title">{title}</Dialog.Title>
              <div class="body"><div class="stack">{@render children()}</div></div>
              <footer class="row">
                <Button data-testid="{name}-close" onclick={close}>{confirm ? "Cancel" : "Close"}</Button>
                {#if confirm}
                  <Button type="submit" kind="primary" busy={confirm.busy} data-testid="{name}-confirm">
                    {confirm.label}
                  </Button>
                {/if}
              </footer>
            </form>
          </div>
        {/snippet}
      </Dialog.Content>
    </div>
  </Dialog.Portal>
</Dialog.Root>

<style>
  .scrim {
    position: fixed;
    inset: 0;
    z-index: 10;
    display: grid;
    place-items: center;
    background: var(--scrim);
  }
  .modal {
    width: 480px;
    box-shadow: var(--shadow-lg);
  }
  .wide {
    width: 900px;
  }
  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - 2 * var(--s6));
  }
  form > :global(.modal-title) {
    padding: 20px var(--s5) var(--s2);
    font-size: var(--text-lg);
    font-weight: 650;
  }
  .body {
    overflow-y: auto;
    padding: var(--s1) var(--s5) var(--s5);
  }
  footer {
    justify-content: flex-end;
    padding: var(--s3) var(--s5);
    border-top: 1px solid var(--line);
    background: var(--sunken);
  }
</style>
