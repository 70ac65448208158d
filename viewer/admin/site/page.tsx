/** Where an admin makes the site their own. */

import type { ReactNode } from "react";
import { useState } from "react";
import type { ArticleSummary } from "../../../schemas/articles.ts";
import type { Identity, IdentityChange } from "../../../schemas/site.ts";
import { api, queries, useApi } from "../parts/api.ts";
import { Field, Form } from "../parts/form.tsx";
import { Loaded } from "../parts/loaded.tsx";
import { Page, Panel } from "../parts/page.tsx";
import { Choice, MenuField, PictureField } from "./fields.tsx";
import { Joining } from "./joining.tsx";
import { MailState } from "./mail-state.tsx";
import { Preview } from "./preview.tsx";

const typefaces: Record<Identity["typeface"], string> = {
  "source-serif": "Source Serif, with Inter",
  literata: "Literata, with Inter",
  plex: "IBM Plex Sans",
  atkinson: "Atkinson Hyperlegible",
};
const languages = {
  en: "English",
  de: "Deutsch",
  fr: "Français",
  es: "Español",
  pt: "Português",
  ja: "日本語",
  zh: "中文",
  ar: "العربية",
};

export default function SitePage(): ReactNode {
  return (
    <Page title="Site">
      <Loaded query={useApi<Identity>("/site")}>{(saved) => <Settings saved={saved} />}</Loaded>
    </Page>
  );
}

function Settings({ saved }: { saved: Identity }): ReactNode {
  const [change, setChange] = useState<IdentityChange>({});
  const site = { ...saved, ...change };
  const set = (more: IdentityChange): void => setChange((before) => ({ ...before, ...more }));
  const text = (key: "name" | "description" | "footer") => ({
    value: site[key],
    dir: "auto",
    onChange: ({ target }: { target: { value: string } }) => set({ [key]: target.value }),
  });
  const published = (
    useApi<{ articles: ArticleSummary[] }>("/articles?limit=100").data?.articles ?? []
  ).filter(({ liveRevision }) => liveRevision);
  const save = async (): Promise<void> => {
    const now = await api<Identity>("PATCH", "/site", change);
    queries.setQueryData(["/site"], now);
    document.getElementById("dashboard")?.setAttribute("data-name", now.name);
    setChange({});
  };
  return (
    <div className="cb-site">
      <div>
        <Panel title="Name and look">
          <Form
            submit="Save"
            done={Object.keys(change).length > 0 ? "" : "Saved. Readers have it now."}
            onSubmit={save}
          >
            <Field label="Name" maxLength={120} {...text("name")} />
            <Field label="Description" required={false} maxLength={300} {...text("description")} />
            <Choice
              label="Language"
              options={languages}
              value={site.language}
              onChange={(language) => set({ language })}
            />
            <PictureField label="Logo" value={site.logo} onChange={(logo) => set({ logo })} />
            <PictureField label="Icon" value={site.icon} onChange={(icon) => set({ icon })} />
            <div className="cb-row cb-beside">
              <Field
                label="Accent colour"
                type="color"
                value={(site.accent ?? "#0b62c4").replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3")}
                onChange={({ target }) => set({ accent: target.value })}
                hint="Made darker or lighter as each theme needs."
              />
              {site.accent && (
                <button type="button" onClick={() => set({ accent: null })}>
                  Use the default
                </button>
              )}
            </div>
            <Choice
              label="Typeface"
              options={typefaces}
              value={site.typeface}
              onChange={(typeface) => set({ typeface })}
            />
            <Choice
              label="Featured article"
              options={{
                "": "None",
                ...Object.fromEntries(published.map(({ slug, title }) => [slug, title])),
              }}
              value={site.featured ?? ""}
              onChange={(slug) => set({ featured: slug || null })}
            />
            <MenuField value={site.navigation} onChange={(navigation) => set({ navigation })} />
            <label className="cb-field">
              Footer
              <textarea rows={2} maxLength={1000} {...text("footer")} />
            </label>
          </Form>
        </Panel>
        <Joining {...saved} />
        <MailState />
      </div>
      <Preview change={change} saved={saved} />
    </div>
  );
}
