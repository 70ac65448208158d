import type { ReactNode } from "react";
import { useParams } from "wouter";
import type { Pack, PackUsage, PackVersion, VersionDetail } from "../../../schemas/packs.ts";
import { useApi } from "../parts/api.ts";
import { Copyable } from "../parts/copyable.tsx";
import { Loaded } from "../parts/loaded.tsx";
import { usageSnippet } from "../parts/packs/snippet.ts";
import { Workbench } from "../parts/packs/workbench.tsx";
import { inBytes, Page, Panel } from "../parts/page.tsx";
import { useUser } from "../parts/session.ts";
import { VersionHealth } from "./health.tsx";
import { Owners, UsedBy } from "./usage.tsx";
import { Grants, Versions } from "./versions.tsx";

export function PackPage(): ReactNode {
  const { name = "", version } = useParams();
  return (
    <Loaded query={useApi<Pack>(`/packs/${name}`)}>
      {(pack) => {
        const shown =
          pack.versions.find((one) => one.version === (version ?? pack.latest)) ?? pack.versions[0];
        return shown && <Version pack={pack} shown={shown} />;
      }}
    </Loaded>
  );
}

function Version({ pack, shown }: { pack: Pack; shown: PackVersion }): ReactNode {
  const { manifest, version, status } = shown;
  const path = `/packs/${pack.name}/versions/${version}`;
  const detail = useApi<VersionDetail>(path);
  const usage = useApi<PackUsage>(`/packs/${pack.name}/usage`);
  const user = useUser();
  const owns =
    user.holds("admin") ||
    (user.holds("developer") && Boolean(usage.data?.owners.some(({ id }) => id === user.id)));
  return (
    <Page title={manifest.title ?? pack.name} actions={<a href={`/api${path}/zip`}>Download ZIP</a>}>
      <p className="cb-quiet">
        {[`${pack.name} ${version}`, manifest.author, manifest.description].filter(Boolean).join(" · ")}
      </p>
      <div className="cb-split">
        <Loaded query={detail}>
          {({ placement, readme, files, libraries }) => (
            <div>
              {status === "blocked" ? (
                <p className="cb-empty">An admin has blocked this version, so it is not served.</p>
              ) : (
                <Workbench
                  key={JSON.stringify([placement, shown.granted])}
                  manifest={manifest}
                  placement={placement}
                />
              )}
              {readme && <Readme html={readme} base={`/packs/${pack.name}/${version}/`} />}
              {libraries.length > 0 && <Libraries libraries={libraries} />}
              <Files files={files} />
            </div>
          )}
        </Loaded>
        <div>
          <Panel title="Use it">
            <Copyable
              label="the snippet"
              text={usageSnippet(manifest, version === pack.latest ? undefined : version)}
            />
          </Panel>
          <VersionHealth path={path} />
          {detail.data && <Grants key={version} path={path} origins={detail.data.origins} {...shown} />}
          <Versions pack={pack} shown={shown} owns={owns} />
          <Loaded query={usage}>
            {({ articles, owners }) => (
              <>
                <UsedBy articles={articles} />
                <Owners name={pack.name} owners={owners} owns={owns} />
              </>
            )}
          </Loaded>
        </div>
      </div>
    </Page>
  );
}

function Readme({ html, base }: { html: string; base: string }): ReactNode {
  const page = new DOMParser().parseFromString(html, "text/html");
  // Its links and pictures are relative to the pack, and its IDs must not clash with the dashboard's.
  for (const element of page.querySelectorAll("[src], [href]")) {
    const name = element.hasAttribute("src") ? "src" : "href";
    const url = element.getAttribute(name) ?? "";
    if (!/^(?:[a-z]+:|[/#])/i.test(url)) element.setAttribute(name, base + url);
  }
  page.getElementById("dashboard")?.removeAttribute("id");
  return (
    <Panel title="README">
      {/* biome-ignore lint/security/noDangerouslySetInnerHtml: the server has sanitised it as it does an article. */}
      <div className="cb-readme" dangerouslySetInnerHTML={{ __html: page.body.innerHTML }} />
    </Panel>
  );
}

function Files({ files }: Pick<VersionDetail, "files">): ReactNode {
  return (
    <Panel title={`Files (${files.length})`}>
      <details open={files.length <= 12}>
        <summary>{inBytes(files.reduce((sum, { size }) => sum + size, 0))} in all</summary>
        <ul className="cb-rows cb-tight">
          {files.map(({ path, size }) => (
            <li key={path}>
              <code>{path}</code> <small>{inBytes(size)}</small>
            </li>
          ))}
        </ul>
      </details>
    </Panel>
  );
}

function Libraries({ libraries }: Pick<VersionDetail, "libraries">): ReactNode {
  return (
    <Panel title={`Libraries (${libraries.length})`}>
      <ul className="cb-rows cb-tight">
        {libraries.map(({ name, version, license }) => (
          <li key={`${name} ${version}`}>
            <code>
              {name} {version}
            </code>
            <small>{license}</small>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
