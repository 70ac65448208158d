/** The dashboard's client of the public API. */

import { QueryClient, type UseQueryResult, useInfiniteQuery, useQuery } from "@tanstack/react-query";
import type { Diagnostic, RefusalBody } from "../../../schemas/diagnostic.ts";
import type { Media } from "../../../schemas/media.ts";
import { say, sayRefusal } from "../../stage/words.ts";

/** A refusal, or with status 0 no answer at all. */
export class ApiError extends Error {
  readonly code: string;
  readonly diagnostics: Diagnostic[];
  constructor(
    readonly status: number,
    body?: Partial<RefusalBody>,
  ) {
    super(
      sayRefusal(
        status,
        body?.error?.message ??
          (status
            ? say("The server answered {status}. Try again in a moment.", { status })
            : "The server cannot be reached. Check your connection."),
      ),
    );
    this.code = body?.error?.code ?? "unreachable";
    this.diagnostics = body?.diagnostics ?? [];
  }
}

export async function api<Result = void>(
  method: string,
  path: string,
  body?: unknown,
  headers: Record<string, string> = {},
): Promise<Result> {
  const init = {
    method,
    body: JSON.stringify(body),
    headers: body === undefined ? headers : { "Content-Type": "application/json", ...headers },
  };
  const response = await fetch(`/api${path.replace(/^\/api/, "")}`, init).catch(() => undefined);
  const answer = await response?.json().catch(() => undefined);
  if (!response?.ok) throw new ApiError(response?.status ?? 0, answer);
  if (answer === undefined && response.status !== 204 && response.status !== 202) throw new ApiError(0);
  return answer;
}

/** Through XMLHttpRequest, since `fetch` does not report an upload's progress. */
export function upload<Result>(
  path: string,
  file: Blob,
  onProgress: (fraction: number) => void,
  /** For an answer that comes after lines of progress. */
  onLine?: (progress: { done: number; total: number }) => void,
): Promise<Result & { created: boolean }> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `/api${path}`);
    const lastLine = () => {
      try {
        return JSON.parse(request.responseText.trimEnd().split("\n").at(-1) ?? "");
      } catch {
        return undefined;
      }
    };
    request.onprogress = () => onLine && lastLine()?.total && onLine(lastLine());
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onloadend = () => {
      const [{ status }, response] = [request, lastLine()];
      if (status !== 200 && status !== 201) reject(new ApiError(status, response));
      else if (!response || (onLine && response.total)) reject(new ApiError(0));
      else resolve({ ...response, created: status === 201 });
    };
    request.send(file);
  });
}

export function uploadMedia(file: Blob, name: string): Promise<Media> {
  return upload(`/media?name=${encodeURIComponent(name)}`, file, () => undefined);
}

export const queries = new QueryClient({
  defaultOptions: { queries: { retry: false, networkMode: "always" }, mutations: { networkMode: "always" } },
});

export function useApi<Result>(path: string | undefined): UseQueryResult<Result> {
  return useQuery({
    queryKey: [path],
    queryFn: () => api<Result>("GET", path ?? ""),
    enabled: path !== undefined,
  });
}

/** For code outside components. An answer is used again for a few seconds. */
export function fetchApi<Result>(path: string): Promise<Result> {
  return queries.fetchQuery({ queryKey: [path], queryFn: () => api<Result>("GET", path), staleTime: 5000 });
}

export interface Paged<Item> {
  data?: Item[];
  error: Error | null;
  refetch(): unknown;
  /** Present while there are more pages. */
  more?: () => unknown;
}

/** A list whose pages hold their items under `key`. */
export function usePaged<Item>(path: string, key: string): Paged<Item> {
  const { data, error, refetch, hasNextPage, fetchNextPage } = useInfiniteQuery({
    queryKey: [path, "pages"],
    queryFn: ({ pageParam }) => api<Record<string, unknown>>("GET", pageParam),
    initialPageParam: path,
    getNextPageParam: ({ more }) => (more as string) || undefined,
    placeholderData: (previous) => previous,
  });
  return {
    data: data?.pages.flatMap((page) => page[key] as Item[]),
    error,
    refetch,
    more: hasNextPage ? () => fetchNextPage() : undefined,
  };
}
