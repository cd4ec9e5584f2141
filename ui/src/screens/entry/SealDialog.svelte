<script lang="ts" generics="T">
  import type { Snippet } from "svelte";
  import Modal from "../../components/Modal.svelte";
  import ProblemNotice from "../../components/ProblemNotice.svelte";
  import { app } from "../../lib/app.svelte";
  import { Task } from "../../lib/task.svelte";

  type Props = {
    name: string;
    title: string;
    label: string;
    wide?: boolean;
    /** Asked first. If it says no, it has pointed out why. */
    isReady?: () => boolean;
    seal: () => Promise<T>;
    done?: (result: T) => void;
    close: () => void;
    children: Snippet;
  };
  let { name, title, label, wide, isReady = () => true, seal, done, close, children }: Props = $props();

  const sealing = new Task();
  const run = () =>
    isReady() &&
    sealing.run(async () => {
      const [result, after] = [await seal(), done];
      close();
      after?.(result);
      await app.refresh();
    });
</script>

<!-- A form whose answer is sealed. It stays open, with what was typed, if that fails. -->
<Modal {name} {title} {wide} {close} confirm={{ label, run, busy: sealing.busy }}>
  {@render children()}
  {#if sealing.problem}
    <div {@attach (notice) => notice.scrollIntoView({ block: "nearest" })}>
      <ProblemNotice problem={sealing.problem} />
    </div>
  {/if}
</Modal>
