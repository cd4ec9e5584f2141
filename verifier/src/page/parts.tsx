// The small pieces that the page is made of.
import type { IconNode } from "lucide";
import { type ComponentChildren, h } from "preact";
import { useId, useRef } from "preact/hooks";
import { visible } from "../core/words";

export type Tone = "good" | "caution" | "alarm" | "info" | "neutral";

/** A state is always an icon and a word, as well as a colour. */
export interface Look {
  tone: Tone;
  icon: IconNode;
  word: string;
}

export function Icon({ of }: { of: IconNode }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      {of.map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}

/** All text that holds anything from the evidence goes through this. */
export const Text = ({ of }: { of: string | number }) => <bdi dir="ltr">{visible(String(of))}</bdi>;

export function Badge({ tone, icon, word }: Look) {
  return (
    <span class="badge" data-tone={tone}>
      <Icon of={icon} />
      {word}
    </span>
  );
}

export function Panel(props: { title: string; note?: string; tools?: ComponentChildren; children: ComponentChildren }) {
  const id = useId();
  return (
    <section class="panel" aria-labelledby={id}>
      <header>
        <h2 id={id}>{props.title}</h2>
        {props.note && <span class="soft">{props.note}</span>}
        {props.tools}
      </header>
      {props.children}
    </section>
  );
}

export function Fact({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <div>
      <dt>
        <Text of={name} />
      </dt>
      <dd>{children}</dd>
    </div>
  );
}

/** Names and values as text. Hashes are set in a fixed width. */
export function Facts({ of }: { of: [string, string | number | undefined][] }) {
  return (
    <dl class="facts">
      {of.map(
        ([name, value]) =>
          value !== undefined && (
            <Fact name={name}>
              <span class={/^(0x)?[0-9a-f]{32,}$/.test(String(value)) ? "mono" : undefined}>
                <Text of={value} />
              </span>
            </Fact>
          ),
      )}
    </dl>
  );
}

export function Headings({ of }: { of: string[] }) {
  return (
    <thead>
      <tr>
        {of.map((heading) => (
          <th scope="col">{heading}</th>
        ))}
      </tr>
    </thead>
  );
}

interface PickerProps {
  name: string;
  takes?: "many" | "folder";
  primary?: boolean;
  onPick(files: File[]): void;
  children: ComponentChildren;
}

export function Picker({ name, takes, primary, onPick, children }: PickerProps) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" class={primary ? "primary" : undefined} onClick={() => input.current?.click()}>
        {children}
      </button>
      <input
        ref={input}
        hidden
        type="file"
        name={name}
        multiple={takes === "many"}
        {...(takes === "folder" && { webkitdirectory: true })}
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          // So that the same file can be chosen again.
          currentTarget.value = "";
          if (files.length > 0) onPick(files);
        }}
      />
    </>
  );
}
