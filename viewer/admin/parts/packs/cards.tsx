import { type ReactNode, useState } from "react";
import type { PackSummary } from "../../../../schemas/packs.ts";
import { usePaged } from "../api.ts";
import { Search } from "../form.tsx";
import { List } from "../loaded.tsx";

/** The searchable grid of packs. `control` gives the link or button that a whole card stands for. */
export function PackCards({ control }: { control(pack: PackSummary, title: string): ReactNode }): ReactNode {
  const [search, setSearch] = useState("");
  return (
    <>
      <Search label="Find a pack" value={search} onChange={setSearch} />
      <List
        query={usePaged<PackSummary>(`/packs?q=${encodeURIComponent(search)}`, "packs")}
        empty={search ? "No pack matches." : "There are no packs yet."}
      >
        {(packs) => (
          <ul className="cb-cards">
            {packs.map((pack) => (
              <li key={pack.name}>
                <div className="cb-thumb">
                  {pack.snapshot ? <img src={pack.snapshot} alt="" loading="lazy" /> : "No snapshot"}
                </div>
                {control(pack, pack.manifest.title ?? pack.name)}
                <small>
                  {pack.name} · {pack.latest ?? "no active version"}
                </small>
              </li>
            ))}
          </ul>
        )}
      </List>
    </>
  );
}
