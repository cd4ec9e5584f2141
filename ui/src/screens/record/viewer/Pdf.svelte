<script lang="ts">
  import ChevronLeft from "@lucide/svelte/icons/chevron-left";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import type { PDFDocumentProxy } from "pdfjs-dist";
  import { onMount } from "svelte";
  import Button from "../../../components/Button.svelte";

  let { bytes, name, fail }: { bytes: ArrayBuffer; name: string; fail: () => void } = $props();

  const reader = import("./pdf");
  let pdf = $state.raw<PDFDocumentProxy | null>(null);
  let page = $state(1);
  let drawn = $state(0);

  onMount(() => {
    const opened = reader.then(({ open }) => open(bytes));
    opened.then(async ({ document }) => (pdf = await document)).catch(fail);
    return () => void opened.then(({ close }) => close());
  });

  function paint(frame: HTMLElement) {
    const [document, wanted] = [pdf, page];
    if (!document) return;
    const show = (canvas: HTMLCanvasElement) => {
      if (wanted !== page) return;
      frame.replaceChildren(canvas);
      drawn = wanted;
    };
    reader.then(({ draw }) => draw(document, wanted)).then(show, fail);
  }

  const turn = (by: number) => (page = Math.max(1, Math.min(pdf?.numPages ?? 1, page + by)));
</script>

<div class="stack tight">
  <div class="row">
    <span class="grow soft small figures" role="status">{pdf ? `Page ${page} of ${pdf.numPages}` : "Opening…"}</span>
    {#if pdf && pdf.numPages > 1}
      <Button icon={ChevronLeft} aria-label="Previous page" onclick={() => turn(-1)} />
      <Button icon={ChevronRight} aria-label="Next page" data-testid="next-page" onclick={() => turn(1)} />
    {/if}
  </div>
  <div role="img" aria-label="{name}, page {page}" data-testid="pdf-page" data-page={drawn} {@attach paint}></div>
</div>
