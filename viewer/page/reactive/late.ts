/** What only some pages load adds itself to these. */
import type { Views } from "../../components/views.ts";
import type { Binder, Scope } from "./scope.ts";

export const lateBinders: Record<string, Binder> = {};
export const views: Views = {};
export const late: {
  bindView?(element: HTMLElement, scope: Scope, name: string, props: object): void;
  createStateCues?(article: HTMLElement, signal: AbortSignal): Binder;
} = {};
