<script lang="ts">
  import Paperclip from "@lucide/svelte/icons/paperclip";
  import Capped from "../../components/Capped.svelte";
  import Panel from "../../components/Panel.svelte";
  import type { Attachment } from "../../lib/bindings";
  import { bytes } from "../../lib/format";
  import SaveCopy from "./SaveCopy.svelte";
  import Viewer from "./viewer/Viewer.svelte";

  let { attachments }: { attachments: Attachment[] } = $props();

  let place = $state(0);
  const open = $derived(attachments[place]);
</script>

{#if open}
  <Panel heading="Attachments" data-testid="record-attachments">
    <div class="divided">
      <div>
        <Capped items={attachments} step={8}>
          {#snippet children(shown)}
            <ul class="divided">
              {#each shown as { name, size, sha384 }, index (index)}
                <li class="row">
                  <Paperclip size={14} class="soft" />
                  <button
                    class="link clip"
                    aria-current={index === place}
                    data-testid="attachment"
                    onclick={() => (place = index)}
                  >
                    {name}
                  </button>
                  <span class="grow soft small figures">{bytes(size)}</span>
                  <SaveCopy {name} {sha384} />
                </li>
              {/each}
            </ul>
          {/snippet}
        </Capped>
      </div>
      {#key place}<Viewer attachment={open} />{/key}
    </div>
  </Panel>
{/if}

<style>
  span {
    min-width: 64px;
  }
  button[aria-current="true"] {
    color: var(--text);
  }
</style>
