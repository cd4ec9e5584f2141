<script lang="ts"></script>

<div class="card pad stack" role="status" aria-label="Loading" data-testid="loading">
  <span></span><span></span><span></span>
</div>

<style>
  span {
    width: 70%;
    height: 12px;
    border-radius: var(--radius);
    background: var(--line);
    animation: pulse 0.9s ease-in-out infinite alternate;
  }
  span:first-child {
    width: 30%;
  }
  span:last-child {
    width: 50%;
  }
  @keyframes pulse {
    to {
      opacity: 0.4;
    }
  }
</style>
