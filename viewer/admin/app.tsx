import { type ComponentType, lazy, type ReactNode, Suspense } from "react";
import { Link, Redirect, Route, Switch, useLocation } from "wouter";
import type { Role, Session } from "../../schemas/accounts.ts";
import type { Identity } from "../../schemas/site.ts";
import { Brand, ThemeSwitch } from "../components/chrome.tsx";
import { ArticleList } from "./articles/list.tsx";
import { Board } from "./community/board.tsx";
import { Moderation } from "./community/moderation.tsx";
import { ReadingList } from "./community/reading-list.tsx";
import { Join } from "./entry/join.tsx";
import { SignIn } from "./entry/sign-in.tsx";
import { MediaPage } from "./media/page.tsx";
import { Gallery } from "./packs/gallery.tsx";
import { PackPage } from "./packs/page.tsx";
import { useApi } from "./parts/api.ts";
import { Loaded, Loading } from "./parts/loaded.tsx";
import { Page } from "./parts/page.tsx";
import { UserContext, useUser } from "./parts/session.ts";
import { Account } from "./people/account.tsx";
import { AuditLog } from "./people/audit.tsx";
import { People } from "./people/people.tsx";

interface Section {
  path: string;
  /** For those that are in the top bar. */
  label?: string;
  roles: Role[];
  component: ComponentType;
}

const sections: Section[] = [
  { path: "/articles", label: "Articles", roles: ["author", "contributor"], component: ArticleList },
  {
    path: "/articles/:slug",
    roles: ["author", "contributor"],
    component: lazy(() => import("./editor/page.tsx")),
  },
  {
    path: "/articles/:slug/insights",
    roles: ["author"],
    component: lazy(() => import("./insights/page.tsx")),
  },
  { path: "/media", label: "Media", roles: ["author"], component: MediaPage },
  { path: "/packs", label: "Packs", roles: ["author", "developer"], component: Gallery },
  { path: "/packs/:name/:version?", roles: ["author", "developer"], component: PackPage },
  { path: "/people", label: "People", roles: ["admin"], component: People },
  { path: "/site", label: "Site", roles: ["admin"], component: lazy(() => import("./site/page.tsx")) },
  { path: "/audit", label: "Audit log", roles: ["admin"], component: AuditLog },
  { path: "/moderation", label: "Moderation", roles: ["moderator"], component: Moderation },
  { path: "/reading-list", label: "Bookmarks", roles: ["reader"], component: ReadingList },
  { path: "/requests", label: "Requests", roles: ["reader"], component: Board },
  { path: "/account", label: "Account", roles: ["reader"], component: Account },
];

export function App(): ReactNode {
  const session = useApi<Session>("/session");
  const user = session.data?.user;
  const screen = (
    <>
      <header className="cb-bar cb-top">
        <Brand {...(useApi<Identity>("/site").data ?? document.getElementById("dashboard")?.dataset)} />
        {user && <Navigation />}
        <ThemeSwitch />
      </header>
      <main>
        <Loaded query={session}>
          {(ways) => (
            <Switch>
              <Route path="/join" component={Join} />
              <Route path="/sign-in">
                <SignIn {...ways} />
              </Route>
              <Route>{user ? <Sections /> : <SignIn {...ways} />}</Route>
            </Switch>
          )}
        </Loaded>
      </main>
    </>
  );
  return user ? <UserContext value={user}>{screen}</UserContext> : screen;
}

function useSections(): Section[] {
  const { holds } = useUser();
  return sections.filter(({ roles }) => roles.some(holds));
}

function Navigation(): ReactNode {
  const [location] = useLocation();
  return (
    <nav aria-label="Dashboard">
      {useSections().map(
        ({ path, label }) =>
          label && (
            <Link key={path} href={path} aria-current={location.startsWith(path) ? "page" : undefined}>
              {label}
            </Link>
          ),
      )}
    </nav>
  );
}

function Sections(): ReactNode {
  const open = useSections();
  return (
    <Suspense fallback={<Loading />}>
      <Switch>
        {open.map(({ path, component: Screen }) => (
          <Route key={path} path={path}>
            <Screen />
          </Route>
        ))}
        <Route path="/">
          <Redirect to={open[0]?.path ?? "/account"} replace />
        </Route>
        <Route>
          <Page title="Nothing here">
            <p className="cb-empty">
              There is no such page, or your roles do not open it. An admin can change your roles.
            </p>
          </Page>
        </Route>
      </Switch>
    </Suspense>
  );
}
