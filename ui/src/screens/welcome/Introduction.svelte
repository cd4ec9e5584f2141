<script lang="ts">
  import Clock from "@lucide/svelte/icons/clock";
  import Link from "@lucide/svelte/icons/link";
  import PackageCheck from "@lucide/svelte/icons/package-check";
  import Brand from "../../components/Brand.svelte";
  import { app } from "../../lib/app.svelte";

  const STEPS = [
    {
      icon: Link,
      name: "Seal",
      text: "Each record is signed and linked to the one before, so any later change shows.",
    },
    { icon: Clock, name: "Timestamp", text: "Outside witnesses vouch for when. The records stay on this machine." },
    { icon: PackageCheck, name: "Hand over", text: "An inspector or buyer checks one file, offline, with no account." },
  ];
</script>

<aside aria-label="About Tailproof">
  <Brand />
  <div>
    <p class="claim">Show that your aircraft records have not changed.</p>
    <ul class="stack">
      {#each STEPS as { icon: Icon, name, text } (name)}
        <li>
          <Icon size={18} />
          <p><strong>{name}</strong>{text}</p>
        </li>
      {/each}
    </ul>
  </div>
  <p class="small version">Version {app.state.version}</p>
</aside>

<style>
  aside {
    display: flex;
    flex: none;
    flex-direction: column;
    justify-content: space-between;
    width: clamp(380px, 34%, 520px);
    padding: var(--s6);
    background: linear-gradient(160deg, var(--navy) 45%, var(--navy-raised));
    color: var(--on-navy);
  }
  .claim {
    margin-bottom: var(--s6);
    font-size: var(--text-2xl);
    font-weight: 650;
    line-height: 1.2;
    letter-spacing: -0.02em;
  }
  li {
    display: flex;
    gap: var(--s3);
  }
  li,
  .version {
    color: var(--on-navy-soft);
  }
  strong {
    display: block;
    color: var(--on-navy);
  }
</style>
