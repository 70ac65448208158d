import { createContext, useContext } from "react";
import type { Role, User } from "../../../schemas/accounts.ts";
import { api } from "./api.ts";

export const UserContext = createContext<User>({ id: "", name: "", email: "", roles: [] });

export const roleNames: Record<Exclude<Role, "reader">, string> = {
  admin: "Admin",
  author: "Author",
  contributor: "Contributor",
  developer: "Pack developer",
  moderator: "Moderator",
};

/** It decides only what is shown. The server decides what is allowed. */
export function useUser(): User & { holds(role: Role): boolean } {
  const user = useContext(UserContext);
  return {
    ...user,
    holds: (role) => role === "reader" || user.roles.includes(role) || user.roles.includes("admin"),
  };
}

/** Asking for the session drops the cookies of one that has ended, however it ended. */
export function leave(): void {
  api("GET", "/session").finally(() => location.assign("/"));
}
