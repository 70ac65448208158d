import type { ReactNode } from "react";
import { Link } from "wouter";
import { PackCards } from "../parts/packs/cards.tsx";
import { Page } from "../parts/page.tsx";
import { useUser } from "../parts/session.ts";
import { PackUpload } from "./upload.tsx";

export function Gallery(): ReactNode {
  return (
    <Page title="Packs" actions={<a href="/starter.zip">Download the starter</a>}>
      {useUser().holds("developer") && <PackUpload />}
      <PackCards
        control={({ name }, title) => (
          <Link href={`/packs/${name}`} className="cb-name">
            {title}
          </Link>
        )}
      />
    </Page>
  );
}
