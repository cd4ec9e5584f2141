import { useMemo, useState } from "preact/hooks";
import type { BundleReport } from "../bundle/conclude";
import { chainName, type Filter, matcher, rowsOf } from "../bundle/listing";
import { count, grouped, shorten, visible } from "../core/words";
import { Headings, Panel } from "./parts";
import { Record } from "./Record";

const PAGE = 50;

export function Records({ report }: { report: BundleReport }) {
  const { chains } = report;
  const [filter, setFilter] = useState<Filter>({ text: "", withSystem: false });
  const [page, setPage] = useState(0);
  const all = useMemo(() => rowsOf(chains), [chains]);
  const rows = useMemo(() => all.filter(matcher(filter)), [all, filter]);
  const [first, pages] = [page * PAGE, Math.ceil(rows.length / PAGE)];
  const shown = rows.slice(first, first + PAGE);
  const narrow = (some: Partial<Filter>) => {
    setFilter({ ...filter, ...some });
    setPage(0);
  };
  const turn = (word: string, to: number) => {
    // Not `disabled`, which would drop the keyboard's focus at either end.
    const isOff = to === page || to < 0 || to >= pages;
    return (
      <button type="button" aria-disabled={isOff} onClick={() => isOff || setPage(to)}>
        {word}
      </button>
    );
  };

  const tools = (
    <div class="tools">
      <label>
        <input
          type="checkbox"
          checked={filter.withSystem}
          onChange={({ currentTarget }) => narrow({ withSystem: currentTarget.checked })}
        />
        System records
      </label>
      <select
        aria-label="Chain"
        onChange={({ currentTarget }) => narrow({ chain: chains[currentTarget.selectedIndex - 1]?.number })}
      >
        <option>All chains</option>
        {chains.map((chain) => (
          <option>{visible(shorten(chainName(chain), 40))}</option>
        ))}
      </select>
      <input
        type="search"
        aria-label="Filter records"
        placeholder="Filter records"
        value={filter.text}
        onInput={({ currentTarget }) => narrow({ text: currentTarget.value })}
      />
    </div>
  );

  return (
    <Panel
      title="Records"
      note={filter.text.trim() ? `Matching “${shorten(filter.text, 20)}”` : undefined}
      tools={tools}
    >
      {shown.length > 0 && (
        <table class="records">
          <Headings of={["Record", "Content", "Date", "Existed by", "State"]} />
          <tbody>
            {shown.map((row) => (
              <Record key={`${row.chain.number} ${row.seq}`} row={row} report={report} />
            ))}
          </tbody>
        </table>
      )}
      <div class="pager">
        <span class="soft" role="status">
          {rows.length === 0 && "No record matches."}
          {pages > 1 && `${grouped(first + 1)} to ${grouped(first + shown.length)} of `}
          {rows.length > 0 && count(rows.length, "record")}
        </span>
        {pages > 1 && [turn("First", 0), turn("Previous", page - 1), turn("Next", page + 1), turn("Last", pages - 1)]}
      </div>
    </Panel>
  );
}
