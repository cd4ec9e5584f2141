import type { Network, NetworkChoice, Settings } from "../../lib/bindings";

export type AddressList = "authorities" | "calendars" | "esplora";

/** The settings as they are typed. */
export type Form = Pick<Settings, "strategy" | "skip" | "cadence"> & Record<AddressList | "bitcoinCore", string>;

export function toForm(settings: Settings): Form {
  return {
    ...settings,
    authorities: settings.authorities.join("\n"),
    calendars: settings.calendars.join("\n"),
    esplora: settings.esplora.join("\n"),
    bitcoinCore: settings.bitcoinCore ?? "",
  };
}

const lines = (text: string) => [...new Set(text.split("\n").map((line) => line.trim()))].filter(Boolean);

export function toSettings(form: Form): Settings {
  return {
    ...form,
    // A skip left over from the full strategy must not switch off the one layer that was chosen.
    skip: form.strategy === "full" ? form.skip : [],
    authorities: lines(form.authorities),
    calendars: lines(form.calendars),
    esplora: lines(form.esplora),
    bitcoinCore: form.bitcoinCore.trim() || null,
  };
}

/** `preset` is a preset's chain id, "custom", or empty before any choice. */
export type NetworkForm = Record<"preset" | "chainId" | "rpc" | "ceiling", string>;

export function toNetworkForm(network: Network | null, presets: Network[]): NetworkForm {
  if (!network) return { preset: "", chainId: "", rpc: "", ceiling: "" };
  const chainId = String(network.chainId);
  const preset = presets.some((preset) => preset.chainId === network.chainId) ? chainId : "custom";
  return { preset, chainId, rpc: network.rpc, ceiling: String(network.feeCeilingGwei) };
}

const whole = (text: string) => (/^\d{1,15}$/.test(text.trim()) ? Number(text) : 0);

export function readNetwork(form: NetworkForm) {
  const choice: NetworkChoice = {
    chainId: whole(form.chainId),
    rpc: form.rpc.trim(),
    feeCeilingGwei: whole(form.ceiling),
  };
  const faults = {
    chainId: choice.chainId ? null : "Use a whole number, from 1.",
    rpc: choice.rpc ? null : "Enter the address of a node.",
    ceiling: choice.feeCeilingGwei ? null : "Use a whole number, from 1.",
  };
  return { choice: Object.values(faults).some(Boolean) ? null : choice, faults };
}
