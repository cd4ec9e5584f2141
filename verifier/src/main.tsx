// One script serves as both the page and its workers, so that the file carries the code once.
import { render } from "preact";
import { App } from "./page/App";
import { serve, Workers } from "./workers";

if (typeof document === "undefined") {
  serve();
} else {
  const [root, source] = [document.getElementById("app"), document.currentScript?.textContent];
  // Otherwise the page keeps its note on what it needs.
  if (root && source && "subtle" in crypto && "isWellFormed" in String.prototype) {
    root.replaceChildren();
    render(<App examiner={new Workers(source)} />, root);
  }
}
