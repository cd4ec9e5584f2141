import { PackageCheck } from "lucide";
import type { Chosen } from "../evidence";
import { Facts, Icon, Panel, Picker } from "./parts";

export function Start({ choose }: { choose(chosen: Chosen): void }) {
  return (
    <>
      <section class="drop">
        <Icon of={PackageCheck} />
        <h2>Drop a bundle here to verify it</h2>
        <p class="soft">The ZIP that the operator gave you. A lone timestamp (.tsr, .tst or .ots) works too.</p>
        <div class="actions">
          <Picker name="evidence" primary onPick={([file]) => file && choose({ name: file.name, file })}>
            Choose a file
          </Picker>
          <Picker
            name="folder"
            takes="folder"
            onPick={(folder) => choose({ name: folder[0]?.webkitRelativePath.split("/")[0] ?? "", folder })}
          >
            Choose an unpacked folder
          </Picker>
        </div>
      </section>
      <Panel title="What to expect">
        <Facts
          of={[
            ["It checks", "That no record was changed, removed or moved, who signed each one, and by when it existed."],
            ["It answers", "Verified, unproven or altered, with a row for each check and a list of the records."],
            [
              "It cannot check",
              "EVM transactions or revoked certificates, which need a network. A Bitcoin block counts once you vouch for it.",
            ],
          ]}
        />
      </Panel>
    </>
  );
}
