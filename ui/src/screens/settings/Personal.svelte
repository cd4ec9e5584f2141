<script lang="ts">
  import Button from "../../components/Button.svelte";
  import Loaded from "../../components/Loaded.svelte";
  import Panel from "../../components/Panel.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import Segmented from "../../components/Segmented.svelte";
  import { api } from "../../lib/api";
  import { app, live } from "../../lib/app.svelte";
  import type { PersonalStep } from "../../lib/bindings";
  import { Task } from "../../lib/task.svelte";
  import Section from "./Section.svelte";

  const query = live(api.personal);
  const changing = new Task();
  const change = (step: PersonalStep) => changing.run(() => api.changePersonal(step));

  async function addRoot() {
    const file = await api.pick("roots");
    if (file) await change({ step: "trust_roots", file: file.id });
  }
</script>

<ProblemNotice problem={changing.problem} />
<Loaded {query}>
  {#snippet children({ name, roots, keys })}
    {@const trusted = [
      ...roots,
      ...keys.map((fingerprint) => ({ name: "A key that replaced a lost one", fingerprint })),
    ]}
    <Panel heading="On this computer" note="For every workspace that you open here">
      <Section heading="Your name" detail="Activity shows it beside your account's name.">
        <input
          class="input"
          aria-label="Your name"
          data-testid="personal-name"
          value={name}
          onchange={({ currentTarget }) => change({ step: "name", name: currentTarget.value })}
        />
      </Section>
      <Section heading="Appearance" detail="Light, dark, or as your desktop is.">
        <div class="row">
          <Segmented
            name="theme"
            label="Appearance"
            options={[
              ["system", "As the desktop"],
              ["light", "Light"],
              ["dark", "Dark"],
            ]}
            bind:value={() => app.state.preferences.theme, api.setTheme}
          />
        </div>
      </Section>
      <Section
        heading="Trusted roots"
        detail="DigiCert's and Sectigo's are built in. Whoever holds a root that you add can vouch for any time."
      >
        {#if trusted.length > 0}
          <ul class="card divided">
            {#each trusted as { name, fingerprint } (fingerprint)}
              <li class="row" data-testid="trusted">
                <p class="grow"><strong>{name}</strong><br /><code class="soft">{fingerprint}</code></p>
                <Button
                  kind="ghost"
                  aria-label="Remove {name}"
                  data-testid="distrust"
                  onclick={() => change({ step: "distrust", fingerprint })}
                >
                  Remove
                </Button>
              </li>
            {/each}
          </ul>
        {/if}
        <div><Button data-testid="trust-root" onclick={addRoot}>Add a root certificate…</Button></div>
      </Section>
    </Panel>
  {/snippet}
</Loaded>
