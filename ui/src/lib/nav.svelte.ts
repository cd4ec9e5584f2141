import type { TimelineFilter, TimelineOrder } from "./bindings";

export const ACTIVITY_CHAIN = 1;

/** A row of a timeline, to come back to. */
export type Place = { order: TimelineOrder; filter: TimelineFilter; offset: number };

export type SettingsPart = "timestamps" | "keys" | "backups" | "mirror" | "personal";

export type Route =
  | { screen: "home" }
  | { screen: "chain"; chain: number; place?: Place }
  | { screen: "record"; chain: number; seq: number; place?: Place }
  | { screen: "import" }
  | { screen: "anchors" }
  | { screen: "export" }
  | { screen: "activity" }
  | { screen: "settings"; part?: SettingsPart }
  | { screen: "verify" };

class Nav {
  /** Home is Fleet with a workspace open, and Welcome without one. */
  route = $state.raw<Route>({ screen: "home" });

  go(route: Route): void {
    this.route = route;
  }

  /** The screen that this one lies within. */
  get parent(): Route {
    const { route } = this;
    if (route.screen !== "record") return { screen: "home" };
    return route.chain === ACTIVITY_CHAIN
      ? { screen: "activity" }
      : { screen: "chain", chain: route.chain, place: route.place };
  }

  back = (): void => this.go(this.parent);
}

export const nav = new Nav();
