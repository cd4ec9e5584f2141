// What the user tells the page: whom they trust, and what a lone timestamp is of.
import { Plus, X } from "lucide";
import { useId } from "preact/hooks";
import { visible } from "../core/words";
import type { Inputs } from "../evidence";
import { Icon, Panel, Picker, Text } from "./parts";

export interface Form {
  inputs: Inputs;
  change(some: Partial<Inputs>): void;
}

type FieldProps<Name> = Form & { name: Name; label: string; hint: string };

function TextField({ inputs, change, name, label, hint }: FieldProps<"signers" | "blocks" | "digest">) {
  const id = useId();
  return (
    <div class="field" data-empty={inputs[name] === ""}>
      <label for={id}>{label}</label>
      <p id={`${id}-hint`}>{hint}</p>
      <textarea
        id={id}
        name={name}
        rows={2}
        spellcheck={false}
        autocomplete="off"
        aria-describedby={`${id}-hint`}
        value={inputs[name]}
        onInput={({ currentTarget }) => change({ [name]: currentTarget.value })}
      />
      <output class="mono on-paper">{inputs[name]}</output>
    </div>
  );
}

function FilesField(props: FieldProps<"roots" | "data" | "certificates"> & { action: string }) {
  const { inputs, change, name, label, hint, action } = props;
  const [files, isSingle] = [inputs[name], name === "data"];
  const add = (picked: File[]) => change({ [name]: isSingle ? picked : [...files, ...picked] });
  return (
    <fieldset class="field" data-empty={files.length === 0}>
      <legend>{label}</legend>
      <p>{hint}</p>
      {files.map((file) => (
        <div class="chip">
          <Text of={file.name} />
          <button
            type="button"
            class="quiet"
            aria-label={`Remove ${visible(file.name)}`}
            onClick={() => change({ [name]: files.filter((other) => other !== file) })}
          >
            <Icon of={X} />
          </button>
        </div>
      ))}
      <Picker name={name} takes={isSingle ? undefined : "many"} onPick={add}>
        <Icon of={Plus} />
        {action}
      </Picker>
    </fieldset>
  );
}

export function Trust({ shown, ...form }: Form & { shown: (keyof Inputs)[] }) {
  return (
    <Panel title="What you trust" note="Optional">
      {shown.includes("signers") && (
        <TextField
          {...form}
          name="signers"
          label="Operator's fingerprint"
          hint="Get it from the operator, not from the bundle. One to a line."
        />
      )}
      {shown.includes("roots") && (
        <FilesField
          {...form}
          name="roots"
          label="Timestamp roots"
          hint="DigiCert, Sectigo and Apple are built in. Add another only if you got it from its authority."
          action="Add a root certificate"
        />
      )}
      {shown.includes("blocks") && (
        <TextField
          {...form}
          name="blocks"
          label="Bitcoin blocks"
          hint="Look up the block's height in a source that you trust, and paste the hash that it gives, or HEIGHT:HEADER in hex. One to a line."
        />
      )}
    </Panel>
  );
}

export function Stamped({ isToken, ...form }: Form & { isToken: boolean }) {
  return (
    <Panel title="What was stamped">
      <FilesField
        {...form}
        name="data"
        label="The file"
        hint="It is hashed on this computer."
        action="Choose the file"
      />
      <TextField {...form} name="digest" label="Or its digest" hint="In hex, made with the timestamp's own hash." />
      {isToken && (
        <FilesField
          {...form}
          name="certificates"
          label="Certificates that the token lacks"
          hint="They are used, but not trusted."
          action="Add certificates"
        />
      )}
    </Panel>
  );
}
