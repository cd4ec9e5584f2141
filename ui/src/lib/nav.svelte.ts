import type { TimelineOrder } from "./bindings";

/** A row of a timeline, to come back to. */
export type Place = { order: TimelineOrder; offset: number };

export type Route =
  | { screen: "home" }
  | { screen: "chain"; chain: number; place?: Place }
  | { screen: "record"; chain: number; seq: number; place?: Place }
  | { screen: "import" }
  | { screen: "anchors" }
  | { screen: "export" }
  | { screen: "settings" }
  | { screen: "verify" };

class Nav {
  /** Home is Fleet with a workspace open, and Welcome without one. */
  route = $state.raw<Route>({ screen: "home" });

  go(route: Route): void {
    this.route = route;
  }
}

export const nav = new Nav();
