import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { useGet } from "../../api/hooks";
import { link, useFilters } from "../../core/router";
import { sentence } from "../../core/words";
import { Page } from "../../ui/layout";
import { Loaded, Progress } from "../../ui/loaded";
import { Notice } from "../../ui/status";

/** Gives way to the page of what the scan names, and leaves no entry in the history. */
export function FindPage(): VNode {
    const { scan } = useFilters();
    const query = useGet("/v1/lookup", { scan });
    const { kind, id } = query.data ?? {};
    useEffect(() => {
        if (id) location.replace(link([kind === "panel" ? "panels" : "packages", id]));
    }, [id]);
    return (
        <Page title="Search">
            <Loaded from={query} what="Searching">
                {({ reason }) =>
                    reason ? (
                        <Notice tone="warning" role="alert">
                            {sentence(reason)} Scan the whole barcode, or{" "}
                            <a href={link(["panels"])}>look through the panels</a>.
                        </Notice>
                    ) : (
                        <Progress what="Searching" />
                    )
                }
            </Loaded>
        </Page>
    );
}
