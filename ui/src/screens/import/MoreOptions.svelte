<script lang="ts">
  import Field from "../../components/Field.svelte";
  import TextField from "../../components/TextField.svelte";
  import ColumnSelect from "./ColumnSelect.svelte";
  import type { ImportFlow } from "./flow.svelte";

  let { flow }: { flow: ImportFlow } = $props();

  const CODE_PAGES = {
    "windows-1252": "Western European",
    "windows-1250": "Central European",
    "windows-1251": "Cyrillic",
    "windows-1253": "Greek",
    "windows-1254": "Turkish",
    "windows-1255": "Hebrew",
    "windows-1256": "Arabic",
    "windows-1257": "Baltic",
    macintosh: "Older Macintosh",
    Shift_JIS: "Japanese",
    GBK: "Simplified Chinese",
    Big5: "Traditional Chinese",
    "EUC-KR": "Korean",
  };

  const options = $derived(flow.options);
  const summary = $derived(flow.preview.value?.summary);
  const mapping = $derived(summary?.mapping);
  const changeable = $derived(options.changeable ?? mapping?.changeable ?? []);
  const mapped = $derived([mapping?.subjectColumn, mapping?.dateColumn, mapping?.idColumn, mapping?.typeColumn]);
  const columns = $derived(
    [...new Set([...(summary?.columns ?? []), ...changeable])].filter((column) => !mapped.includes(column)),
  );

  function mark(column: string, marked: boolean) {
    flow.change({ changeable: marked ? [...changeable, column] : changeable.filter((other) => other !== column) });
  }
</script>

<details class="fold">
  <summary data-testid="import-more">
    More options{#if changeable.length > 0}<span class="soft">&ensp;Changeable: {changeable.join(", ")}</span>{/if}
  </summary>
  <div class="stack more">
    <div class="form-grid">
      {#if summary}<ColumnSelect {flow} option="typeColumn" label="Record type column" />{/if}
      <TextField
        label="Row with the column names"
        placeholder="Found by itself"
        inputmode="numeric"
        data-testid="import-header-row"
        value={String(options.headerRow ?? "")}
        onchange={(event) => {
          const headerRow = Math.abs(parseInt(event.currentTarget.value)) || null;
          flow.restart({ type: options.type, encoding: options.encoding, headerRow });
        }}
      />
      {#if mapping?.encoding || options.encoding}
        <Field label="Alphabet of the file">
          <select
            class="input"
            value={options.encoding ?? mapping?.encoding}
            onchange={(event) => flow.change({ encoding: event.currentTarget.value })}
          >
            {#each Object.entries(CODE_PAGES) as [label, name] (label)}<option value={label}>{name}</option>{/each}
          </select>
        </Field>
      {/if}
    </div>
    <label class="choice">
      <input
        type="checkbox"
        checked={options.allRows}
        onchange={(event) => flow.change({ allRows: event.currentTarget.checked })}
      />
      Take every line below the column names as a row, even one that looks like a total or a footer
    </label>
    {#if columns.length > 0}
      <fieldset>
        <legend>
          <strong>Changeable columns.</strong>
          <span class="soft">A change in these alone, such as a status or the days remaining, is no correction.</span>
        </legend>
        <div class="marks">
          {#each columns as column (column)}
            <label class="choice" title={column}>
              <input
                type="checkbox"
                data-testid="import-changeable"
                value={column}
                checked={changeable.includes(column)}
                onchange={(event) => mark(column, event.currentTarget.checked)}
              />
              <span class="clip">{column}</span>
            </label>
          {/each}
        </div>
      </fieldset>
    {/if}
  </div>
</details>

<style>
  .more {
    padding: 0 var(--s4) var(--s4);
  }
  summary span {
    font-weight: 400;
  }
  .marks {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(180px, 1fr));
    gap: var(--s1) var(--s4);
    max-height: 160px;
    margin-top: var(--s2);
    padding: 3px;
    overflow-y: auto;
  }
</style>
