import type { ReactNode } from "react";
import { Link, useLocation } from "wouter";
import type { Feature } from "../../../schemas/manifest.ts";
import type { Pack, PackVersion, VersionDetail } from "../../../schemas/packs.ts";
import { api } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { ConfirmButton } from "../parts/dialog.tsx";
import { Check, Form, useAction } from "../parts/form.tsx";
import { Badge, Panel, When } from "../parts/page.tsx";
import { useUser } from "../parts/session.ts";

export function Versions({
  pack,
  shown,
  owns,
}: {
  pack: Pack;
  shown: PackVersion;
  owns: boolean;
}): ReactNode {
  return (
    <Panel title="Versions">
      <ul className="cb-rows cb-tight">
        {pack.versions.map(({ version, status, createdAt }) => (
          <li key={version}>
            <div>
              <Link
                href={`/packs/${pack.name}/${version}`}
                aria-current={version === shown.version ? "true" : undefined}
              >
                {version}
              </Link>{" "}
              {version === pack.latest && <Badge tone="good">latest</Badge>}
              {status !== "active" && (
                <Badge tone={status === "blocked" ? "danger" : "caution"}>{status}</Badge>
              )}
            </div>
            <small>
              <When at={createdAt} />
            </small>
          </li>
        ))}
      </ul>
      {owns && <Lifecycle pack={pack} {...shown} />}
    </Panel>
  );
}

function Lifecycle({ pack, version, status }: PackVersion & { pack: Pack }): ReactNode {
  const [, navigate] = useLocation();
  const path = `/packs/${pack.name}/versions/${version}`;
  const admin = useUser().holds("admin");
  const change = useAction(async (next: PackVersion["status"]) => {
    await api("PUT", `${path}/status`, { status: next });
    // It may no longer be the latest, and the page should stay on it.
    navigate(`/packs/${pack.name}/${version}`, { replace: true });
  });
  const button = (label: string, next: PackVersion["status"]): ReactNode => (
    <button type="button" onClick={() => change.mutate(next)}>
      {label}
    </button>
  );
  return (
    <>
      <div className="cb-row">
        {status === "active" && button(`Withdraw ${version}`, "withdrawn")}
        {(status === "withdrawn" || (status === "blocked" && admin)) &&
          button(`Restore ${version}`, "active")}
        {status !== "blocked" && admin && button("Block", "blocked")}
        <ConfirmButton
          label="Delete"
          title={`Delete ${pack.name} ${version}?`}
          onConfirm={() =>
            api("DELETE", path).then(() =>
              navigate(pack.versions.length > 1 ? `/packs/${pack.name}` : "/packs"),
            )
          }
        >
          Its files are deleted for good, and its number can never be used again.
        </ConfirmButton>
      </div>
      <p className="cb-quiet">
        A withdrawn version is skipped by ranges, and pins keep it. A blocked one is not served at all.
      </p>
      <Problem error={change.error} />
    </>
  );
}

const meanings: Record<Feature, string> = {
  autoplay: "Play sound without a click",
  "clipboard-write": "Write to the clipboard",
  downloads: "Start downloads",
  fullscreen: "Fill the screen",
  gamepad: "Read game controllers",
  modals: "Show alerts and prompts",
  "pointer-lock": "Capture the pointer",
  popups: "Open windows, which can reach any site",
};

export function Grants({
  path,
  manifest: { permissions },
  granted,
  origins,
}: PackVersion & Pick<VersionDetail, "origins"> & { path: string }): ReactNode {
  const admin = useUser().holds("admin");
  const asked = [
    ...(permissions?.network ?? []).map((value) => ({
      name: "network",
      value,
      label: `Exchange data with ${value}`,
    })),
    ...(permissions?.features ?? []).map((value) => ({ name: "features", value, label: meanings[value] })),
    ...origins
      .filter(({ origin }) => !permissions?.network?.includes(origin))
      .map(({ origin, readers }) => ({
        name: "network",
        value: origin,
        label: `Exchange data with ${origin} (${readers > 0 ? `reported by readers' pages ${readers} ×` : "named in its code"})`,
      })),
  ];
  if (asked.length === 0) return null;
  const held: string[] = [...granted.network, ...granted.features];
  const boxes = asked.map(({ label, ...box }) => (
    <Check key={box.value} {...box} defaultChecked={held.includes(box.value)} disabled={!admin}>
      {label}
    </Check>
  ));
  return (
    <Panel title="Permissions">
      <p className="cb-quiet">
        This version asks for these, or has tried to use them. Each is off until an admin grants it.
        {origins.some(({ readers }) => readers > 0) &&
          " Anyone can send a report, so grant only an origin that you know."}
      </p>
      {admin ? (
        <Form
          submit="Save grants"
          done="Saved."
          onSubmit={(_, data) =>
            api("PUT", `${path}/grants`, {
              network: data.getAll("network"),
              features: data.getAll("features"),
            })
          }
        >
          <div>{boxes}</div>
        </Form>
      ) : (
        boxes
      )}
    </Panel>
  );
}
