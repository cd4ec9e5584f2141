<script lang="ts">
  import mark from "../../../icons/icon.svg";
</script>

<div class="row"><img src={mark} alt="" width="30" height="30" />Tailproof</div>

<style>
  div {
    font-size: var(--text-lg);
    font-weight: 650;
    letter-spacing: -0.01em;
  }
</style>
