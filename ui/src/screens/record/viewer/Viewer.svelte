<script lang="ts">
  import { onMount } from "svelte";
  import Loaded from "../../../components/Loaded.svelte";
  import { api } from "../../../lib/api";
  import type { Attachment } from "../../../lib/bindings";
  import { Query } from "../../../lib/query.svelte";
  import Pdf from "./Pdf.svelte";

  let { attachment }: { attachment: Attachment } = $props();

  const isPdf = $derived(/\.pdf$/i.test(attachment.name));
  // No SVG, which is a document with powers of its own and not a photo.
  const isPhoto = $derived(/\.(jpe?g|png|gif|webp|bmp|tiff?|hei[cf])$/i.test(attachment.name));
  const contents = new Query<ArrayBuffer>();
  let unreadable = $state(false);

  onMount(() => {
    if (isPdf || isPhoto) void contents.load(() => api.readAttachment(attachment));
  });

  const showing = (bytes: ArrayBuffer) => (image: HTMLImageElement) => {
    const address = (image.src = URL.createObjectURL(new Blob([bytes])));
    return () => URL.revokeObjectURL(address);
  };
</script>

<div class="pad" data-testid="viewer">
  {#if unreadable || !(isPdf || isPhoto)}
    <p class="soft">This file cannot be shown here. Save a copy, and open that.</p>
  {:else}
    <Loaded query={contents}>
      {#snippet children(bytes)}
        {#if isPdf}
          <Pdf {bytes} name={attachment.name} fail={() => (unreadable = true)} />
        {:else}
          <img alt={attachment.name} onerror={() => (unreadable = true)} {@attach showing(bytes)} />
        {/if}
      {/snippet}
    </Loaded>
  {/if}
</div>

<style>
  div {
    background: var(--sunken);
  }
  div :global(:is(img, canvas)) {
    display: block;
    max-width: 100%;
    margin: 0 auto;
    box-shadow: 0 0 0 1px var(--line-strong);
  }
</style>
