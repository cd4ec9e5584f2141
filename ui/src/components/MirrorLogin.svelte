<script lang="ts">
  import type { Login } from "../lib/bindings";
  import TextField from "./TextField.svelte";

  let { login = $bindable() }: { login: Login } = $props();
</script>

<TextField
  label="Address"
  placeholder="postgresql://base1@mirror.example.com/fleet"
  hint="For a private certificate, add ?sslrootcert= and the path of its root."
  data-testid="mirror-address"
  bind:value={login.address}
/>
<TextField
  label="Password"
  type="password"
  hint="It is kept in your keyring."
  data-testid="mirror-password"
  bind:value={login.password}
/>
