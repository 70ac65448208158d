/** Builds the panels' elements. A string given as a child is always text. */
import { say } from "../stage/words.ts";
import { messageOf } from "./requests.ts";

export type Child = Node | string | false | null | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  const shown = children.filter((child): child is Node | string => Boolean(child));
  if (children.length > 0) parent.replaceChildren(...shown);
  return parent;
}

export function button(label: string, onclick: () => unknown, className = "cb-plain"): HTMLButtonElement {
  return element("button", { type: "button", className, onclick }, label);
}

export const problem = (error: unknown): HTMLElement =>
  element("p", { className: "cb-trouble", role: "alert" }, messageOf(error));

export const aside = (...children: Child[]): HTMLElement =>
  element("p", { className: "cb-aside" }, ...children);

export function signInLink(hash: string): HTMLAnchorElement {
  return element(
    "a",
    { href: `/admin/sign-in?next=${encodeURIComponent(location.pathname + hash)}` },
    say("Sign in"),
  );
}

interface FormOptions {
  submit: string;
  onSubmit(): Promise<unknown>;
  onCancel?(): void;
}

/** It sends once at a time, and on a refusal says why and keeps what was typed. */
export function form({ submit, onSubmit, onCancel }: FormOptions, ...fields: Child[]): HTMLFormElement {
  const outcome = element("div");
  const send = element("button", { type: "submit", className: "cb-send" }, submit);
  const buttons = element(
    "div",
    { className: "cb-actions" },
    send,
    onCancel && button(say("Cancel"), onCancel),
  );
  const onsubmit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (send.ariaBusy) return;
    send.ariaBusy = "true";
    outcome.replaceChildren();
    await onSubmit().catch((error) => fill(outcome, problem(error)));
    send.ariaBusy = null;
  };
  return element("form", { onsubmit }, ...fields, outcome, buttons);
}
