import { createContext, useContext } from "react";
import type { Role, User } from "../../../schemas/accounts.ts";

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

/** An article's page is the same for everyone, and its top bar goes by this. */
export function rememberSignIn(signedIn: boolean): void {
  try {
    if (signedIn) localStorage.setItem("cuebook-member", "true");
    else localStorage.removeItem("cuebook-member");
  } catch {
    // With storage blocked, the bar offers to sign in.
  }
}

export function leave(): void {
  rememberSignIn(false);
  location.assign("/");
}
