/** What `cuebook dev` shows: each pack in the workbench, each article in the preview, and what is wrong. */
import { type ReactNode, useEffect, useState } from "react";
import { useHashLocation } from "wouter/use-hash-location";
import type { DevState } from "../../../schemas/dev.ts";
import { Brand, ThemeSwitch } from "../../components/chrome.tsx";
import { Diagnostics } from "../parts/diagnostics.tsx";
import { Workbench } from "../parts/packs/workbench.tsx";
import { Page } from "../parts/page.tsx";
import { ArticlePreview } from "./preview.tsx";

function useDevState(): { state?: DevState; stopped: boolean } {
  const [state, setState] = useState<DevState>();
  const [stopped, setStopped] = useState(false);
  useEffect(() => {
    const events = new EventSource("/dev/events");
    events.onmessage = ({ data }) => setState(JSON.parse(data));
    events.onerror = () => {
      setStopped(true);
      // It will be another site that answers next.
      events.onmessage = () => location.reload();
    };
    return () => events.close();
  }, []);
  return { state, stopped };
}

export function DevPage(): ReactNode {
  const { state, stopped } = useDevState();
  const [place] = useHashLocation();
  const { packs = [], articles = [], diagnostics = [] } = state ?? {};

  const packViews = packs.map(({ manifest, placement, edition }) => {
    const { name, version } = manifest;
    const label = packs.some((other) => other.manifest !== manifest && other.manifest.name === name)
      ? `${name}@${version}`
      : name;
    const view = (
      <Page key={label} title={manifest.title ?? name}>
        <Workbench manifest={manifest} placement={placement} edition={edition} />
      </Page>
    );
    return { label, view };
  });
  const editions = packs.map(({ edition }) => edition).join();
  const articleViews = articles.map((article) => ({
    label: `${article.slug}.mdx`,
    view: <ArticlePreview key={article.slug} {...article} editions={editions} />,
  }));
  const views = state?.articleFirst ? [...articleViews, ...packViews] : [...packViews, ...articleViews];
  const shown = views.find(({ label }) => `/${label}` === place) ?? views[0];
  const article = articles.find(({ slug }) => `${slug}.mdx` === shown?.label);

  return (
    <>
      <header className="cb-bar cb-top">
        <Brand />
        <nav aria-label="Packs and articles">
          {views.map(({ label }) => (
            <a key={label} href={`#/${label}`} aria-current={label === shown?.label ? "page" : undefined}>
              {label}
            </a>
          ))}
          {article ? <a href={`/articles/${article.slug}`}>Reader's view</a> : <span />}
        </nav>
        <ThemeSwitch />
      </header>
      <main className={article && "cb-editor"}>
        <div role="status">
          {stopped && (
            <p className="cb-notice">The command has stopped. This page comes back when it runs again.</p>
          )}
          {diagnostics.length > 0 && (
            <div className="cb-notice" style={{ maxHeight: "30vh", overflowY: "auto" }}>
              <Diagnostics items={diagnostics} />
            </div>
          )}
        </div>
        {shown?.view ?? (
          <Page title="Workbench">
            <p className="cb-empty">
              {state ? "Nothing can be shown yet. Mend the errors above, and save." : "Loading…"}
            </p>
          </Page>
        )}
      </main>
    </>
  );
}
