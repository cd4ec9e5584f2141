<script lang="ts">
  /** With no `percent`, the length of the work is not known. */
  let { label, percent }: { label: string; percent?: number } = $props();
</script>

<div class="track" role="progressbar" aria-label={label} aria-valuenow={percent}>
  <div class={["bar", { unknown: percent === undefined }]} style:width="{percent ?? 30}%"></div>
</div>

<style>
  .track {
    height: 4px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--line);
  }
  .bar {
    height: 100%;
    background: var(--accent-fill);
    transition: width 0.2s;
  }
  .unknown {
    animation: sweep 1.4s ease-in-out infinite;
  }
  @keyframes sweep {
    from {
      transform: translateX(-100%);
    }
    to {
      transform: translateX(340%);
    }
  }
</style>
