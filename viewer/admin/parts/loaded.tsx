/** The loading, error and empty states that every screen shares. */
import type { ReactNode } from "react";
import type { Paged } from "./api.ts";

export function Loading(): ReactNode {
  return (
    <p className="cb-empty cb-loading" role="status">
      Loading…
    </p>
  );
}

interface LoadedProps<Data> {
  query: { data?: Data; error: Error | null; refetch(): unknown };
  children(data: Data): ReactNode;
}

export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (!query.error) return <Loading />;
  return (
    <div className="cb-empty" role="alert">
      <p>{query.error.message}</p>
      <button type="button" onClick={() => query.refetch()}>
        Try again
      </button>
    </div>
  );
}

interface ListProps<Item, Shown> {
  query: Paged<Item>;
  empty: ReactNode;
  children(shown: Shown): ReactNode;
}

export function List<Item>({ query, empty, children }: ListProps<Item, Item[]>): ReactNode {
  return (
    <Loaded query={query}>
      {(items) => (
        <>
          {items.length > 0 ? children(items) : <p className="cb-empty">{empty}</p>}
          {query.more && (
            <button type="button" className="cb-more" onClick={query.more}>
              Show more
            </button>
          )}
        </>
      )}
    </Loaded>
  );
}

/** A list whose child draws one item, as an `<li>` with a key. */
export function Rows<Item>({ children, ...list }: ListProps<Item, Item>): ReactNode {
  return <List {...list}>{(items) => <ul className="cb-rows">{items.map(children)}</ul>}</List>;
}
