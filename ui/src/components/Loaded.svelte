<script lang="ts" generics="T">
  import type { Snippet } from "svelte";
  import type { Query } from "../lib/query.svelte";
  import ProblemNotice from "./ProblemNotice.svelte";
  import Skeleton from "./Skeleton.svelte";

  let { query, children }: { query: Query<T>; children: Snippet<[T]> } = $props();
</script>

<!-- A problem hides the last value: an old verdict must not pass for the present one. -->
{#if query.problem}
  <ProblemNotice problem={query.problem} retry={query.reload} />
{:else if query.value !== null}
  {@render children(query.value)}
{:else}
  <Skeleton />
{/if}
