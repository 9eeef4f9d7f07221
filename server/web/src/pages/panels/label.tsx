import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type ApiError, whyRefused } from "../../api/client";
import { useAll } from "../../api/hooks";
import { sentence } from "../../core/words";
import { Action } from "../../forms/action";
import type { Hints } from "../../forms/fields";
import { asCodes } from "../../ui/filters";
import { Empty } from "../../ui/layout";
import { Download } from "../../ui/links";

function usePrinterHints(): Hints {
    const printers = useAll("/v1/printers", {}).data?.filter((printer) => !printer.retired) ?? [];
    return { printer: { options: asCodes(printers.map((printer) => printer.id)) } };
}

/** `urlAs` gives the label's URL in a format. It is drawn from today's records. */
export function Label(props: { scan: string; template?: string; urlAs: (format: string) => string }): VNode {
    const { scan, template, urlAs } = props;
    const [refused, setRefused] = useState<{ url: string; error: ApiError }>();
    const url = urlAs("png");
    if (refused?.url === url) return <Empty>{sentence(refused.error.message)}</Empty>;
    return (
        <>
            <img
                class="label"
                src={url}
                alt={`The label of ${scan}`}
                onError={async () => setRefused({ url, error: await whyRefused(url) })}
            />
            <div class="row">
                <Download href={urlAs("pdf")} fileName={`${scan}.pdf`}>
                    PDF
                </Download>
                <Download href={urlAs("zpl")} fileName={`${scan}.zpl`}>
                    ZPL
                </Download>
                <Action
                    label="Print"
                    title={`Print the label of ${scan}`}
                    look="small"
                    method="post"
                    path="/v1/print-jobs"
                    params={{}}
                    initial={{ scan, template }}
                    fields={["printer", "reason"]}
                    hints={usePrinterHints}
                    done="The label is queued."
                />
            </div>
        </>
    );
}
