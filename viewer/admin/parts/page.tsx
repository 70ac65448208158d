import type { ReactNode } from "react";
import { tongue } from "../../stage/words.ts";

export function useTitle(title: string): void {
  document.title = `${title} · ${document.getElementById("dashboard")?.dataset.name ?? "Cuebook"}`;
}

export function Page({
  title,
  actions,
  narrow,
  translated,
  children,
}: {
  title: string;
  actions?: ReactNode;
  narrow?: boolean;
  /** Its words are in the site's language. */
  translated?: boolean;
  children: ReactNode;
}): ReactNode {
  useTitle(title);
  return (
    <div className={narrow ? "cb-page cb-narrow" : "cb-page"} {...(translated && tongue())}>
      <div className="cb-heading">
        <h1>{title}</h1>
        {actions}
      </div>
      {children}
    </div>
  );
}

export function Panel({
  title,
  actions,
  children,
}: {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="cb-panel" aria-label={title}>
      <div className="cb-heading">
        <h2>{title}</h2>
        {actions}
      </div>
      {children}
    </section>
  );
}

export function Badge({
  tone,
  children,
}: {
  tone?: "good" | "caution" | "danger";
  children: ReactNode;
}): ReactNode {
  return (
    <span className="cb-badge" data-tone={tone}>
      {children}
    </span>
  );
}

export function When({ at }: { at: string }): ReactNode {
  return (
    <time dateTime={at}>
      {new Date(at).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}
    </time>
  );
}

export function inBytes(size: number): string {
  if (size < 1024) return `${size} B`;
  return size < 1024 ** 2 ? `${(size / 1024).toFixed(1)} kB` : `${(size / 1024 ** 2).toFixed(1)} MB`;
}
