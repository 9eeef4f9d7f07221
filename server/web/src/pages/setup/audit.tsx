import type { VNode } from "preact";
import { words } from "../../core/words";
import { Card, Page } from "../../ui/layout";
import { Message, Time } from "../../ui/links";
import { ListTable } from "../../ui/table";

export function AuditPage(): VNode {
    return (
        <Page
            title="Audit trail"
            hint="Changes to the set-up, corrections and decisions. An entry is never changed or removed."
        >
            <Card title="Newest first">
                <ListTable
                    path="/v1/audit"
                    params={{ newest_first: true }}
                    columns={[
                        ["Time", (entry) => <Time at={entry.recorded_at} />],
                        ["By", (entry) => entry.recorded_by],
                        ["Action", (entry) => words(entry.action)],
                        ["What", (entry) => <Message text={entry.summary} />, "prose"],
                    ]}
                />
            </Card>
        </Page>
    );
}
