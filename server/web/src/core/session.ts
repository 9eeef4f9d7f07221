import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { type Description, leastRole } from "../api/description";
import type { Api, Method, PathOf, Role } from "../api/types";

const ROLES: Role[] = ["viewer", "station", "engineer", "admin"];

/** Who is signed in, and what every page needs to know of the server. */
export interface Session {
    name: string;
    role: Role;
    health: Api["Health"];
    calendar: Api["CalendarRevision"];
    description: Description;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
    const session = useContext(SessionContext);
    if (!session) throw new Error("nobody is signed in");
    return session;
}

export function hasRole(session: Session, role: Role): boolean {
    return ROLES.indexOf(session.role) >= ROLES.indexOf(role);
}

/** Only decides what is offered; the server decides what is allowed. */
export function mayCall<M extends Method>(session: Session, method: M, path: PathOf<M>): boolean {
    return hasRole(session, leastRole(session.description.paths[path]?.[method]) ?? "viewer");
}
