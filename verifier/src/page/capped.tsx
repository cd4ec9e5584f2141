import { useState } from "preact/hooks";
import { grouped } from "../core/words";

const MORE = 200;

/** The start of a list that may be very long, and a line that shows more of it. */
export function useCapped<T>(items: T[], first = 12) {
  const [most, setMost] = useState(first);
  const more = items.length > most && (
    <div class="pager">
      <span class="soft">{grouped(items.length - most)} more not shown</span>
      <button type="button" onClick={() => setMost(most + MORE)}>
        Show more
      </button>
    </div>
  );
  return [items.slice(0, most), more] as const;
}
