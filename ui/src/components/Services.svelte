<script lang="ts">
  import type { Service } from "../lib/bindings";

  /** `brief` gives each role one line, and leaves the addresses to tooltips. */
  let { services, lead = "", brief = false }: { services: Service[]; lead?: string; brief?: boolean } = $props();

  const roles = $derived([...new Set(services.map(({ role }) => role))]);
</script>

<p class="soft">
  {lead} Only a digest leaves this machine: a short code from which no record, name or tail number can be recovered.
  {#if roles.includes("EVM node")}An EVM contract may also publish the workspace's identifier and the record type.{/if}
  {services.length > 0 ? "These services are contacted:" : "No service is set up."}
</p>
{#if services.length > 0}
  <dl class={["facts", "small", { brief }]} data-testid="services">
    {#each roles as role (role)}
      <dt>{role}</dt>
      <dd>
        {#each services.filter((service) => service.role === role) as { name, url }, index (index)}
          <span title={url}>{name}</span>
          {#if !brief}<code class="soft">{url}</code>{/if}
        {/each}
      </dd>
    {/each}
  </dl>
{/if}

<style>
  dl {
    grid-template-columns: 1fr;
    gap: 0;
    padding: var(--s2) var(--s3);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--sunken);
  }
  dd {
    display: grid;
    grid-template-columns: 104px 1fr;
    align-items: baseline;
    gap: 0 var(--s2);
  }
  code {
    font-size: var(--text-xs);
  }
  dl:not(.brief) dt {
    color: var(--text);
    font-weight: 600;
  }
  dl:not(.brief) dd + dt {
    margin-top: 6px;
  }
  .brief {
    grid-template-columns: 132px 1fr;
  }
  .brief dd {
    display: block;
  }
  .brief span + span::before {
    content: "· ";
    color: var(--text-soft);
  }
</style>
