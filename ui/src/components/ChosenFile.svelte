<script lang="ts">
  import FileText from "@lucide/svelte/icons/file-text";
  import type { Snippet } from "svelte";
  import type { Picked } from "../lib/bindings";

  let { file, children }: { file: Picked; children: Snippet } = $props();
</script>

<div class="row file" data-testid="chosen-file">
  <FileText size={20} strokeWidth={1.75} class="soft" />
  <div class="grow" title={file.path}>
    <p class="clip"><strong>{file.name}</strong></p>
    <p class="clip soft small">{file.path}</p>
  </div>
  {@render children()}
</div>

<style>
  .file {
    gap: var(--s3);
    padding: 10px var(--s4);
  }
</style>
