// What stands around every page: the sections, the search box, and the tabs of the section.
import type { ComponentChildren, VNode } from "preact";
import { useErrorBoundary, useLayoutEffect, useRef } from "preact/hooks";
import { link, match, type Place } from "../core/router";
import { hasRole, useSession } from "../core/session";
import { Confirmations } from "../ui/dialog";
import { Icon } from "../ui/icon";
import { Empty, Page } from "../ui/layout";
import { Notice, Status } from "../ui/status";
import { Account } from "./account";
import { Search } from "./search";
import { SECTIONS, type Section } from "./sections";

/** The filters that go along from one tab of a section to the next. */
const KEPT_FILTERS = ["model", "control_code"];

function NotFound(): VNode {
    return (
        <Page title="No such page">
            <Empty>
                This address names no page. Go to the <a href={link([])}>overview</a>.
            </Empty>
        </Page>
    );
}

function Guarded(props: { children: ComponentChildren }): VNode {
    const [error] = useErrorBoundary(console.error);
    if (!error) return <>{props.children}</>;
    return (
        <Notice tone="bad" role="alert">
            This page could not be drawn: {String(error)}. Reload it; the server may have been upgraded.
        </Notice>
    );
}

function Tabs({ section, place }: { section: Section; place: Place }): VNode | null {
    const session = useSession();
    const tabs = section.pages.filter((page) => page.tab && hasRole(session, page.role ?? "viewer"));
    const current = tabs.filter((page) => `${place.path}/`.startsWith(`${page.path}/`)).at(-1);
    const kept = Object.fromEntries(KEPT_FILTERS.map((name) => [name, place.filters[name]]));
    if (tabs.length < 2) return null;
    return (
        <nav class="tabs" aria-label={section.name}>
            {tabs.map((page) => (
                <a
                    key={page.path}
                    href={link(page.path.slice(1).split("/"), kept)}
                    aria-current={page === current && "page"}
                >
                    {page.tab}
                </a>
            ))}
        </nav>
    );
}

export function Frame({ place }: { place: Place }): VNode {
    const { health } = useSession();
    const main = useRef<HTMLElement>(null);
    const section = SECTIONS.find((each) => each.pages.some((page) => match(page.path, place.path)));
    const page = section?.pages.find((each) => match(each.path, place.path));
    const View = page?.view ?? NotFound;
    const [id = "", part = ""] = match(page?.path ?? "", place.path) ?? [];

    useLayoutEffect(() => {
        scrollTo(0, 0);
        if (!document.activeElement?.closest("search")) main.current?.focus({ preventScroll: true });
    }, [place.path]);
    return (
        <div class={place.path === "/" && place.filters.wall ? "frame wall" : "frame"}>
            <nav class="sidebar" aria-label="Sections">
                <a class="brand" href={link([])}>
                    <img src="assets/icon.svg" alt="" />
                    Panelproof
                </a>
                {SECTIONS.map((each) => (
                    <a key={each.name} href={`#${each.pages[0]?.path}`} aria-current={each === section && "page"}>
                        <Icon name={each.icon} />
                        {each.name}
                    </a>
                ))}
            </nav>
            <header class="topbar">
                <Search />
                {health.demo_data && <Status tone="warning">Demo data, made up</Status>}
                <Account />
            </header>
            <main ref={main} tabIndex={-1}>
                {section && <Tabs section={section} place={place} />}
                <Guarded key={place.path}>
                    <View id={id} part={part} />
                </Guarded>
                <Confirmations />
            </main>
        </div>
    );
}
