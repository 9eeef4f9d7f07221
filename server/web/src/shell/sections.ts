// The dashboard's contents page.
import type { FunctionComponent } from "preact";
import type { Role } from "../api/types";
import { AlertsPage } from "../pages/lab/alerts";
import { PlanPage } from "../pages/lab/plan";
import { RequestsPage } from "../pages/lab/requests";
import { RunPage } from "../pages/lab/run";
import { RunsPage } from "../pages/lab/runs";
import { SchedulePage } from "../pages/lab/schedule";
import { HoldPage } from "../pages/line/hold";
import { HoldsPage } from "../pages/line/holds";
import { ProcessPage } from "../pages/line/process";
import { StationsPage } from "../pages/line/stations";
import { YieldPage } from "../pages/line/yield";
import { OverviewPage } from "../pages/overview/overview";
import { FindPage } from "../pages/panels/find";
import { PackagePage, PackagesPage } from "../pages/panels/packages";
import { PanelPage } from "../pages/panels/panel";
import { PanelsPage } from "../pages/panels/panels";
import { AnalysePage } from "../pages/reliability/analyse";
import { ClaimsPage } from "../pages/reliability/claims";
import { DesignPage } from "../pages/reliability/design";
import { ImportPage } from "../pages/reliability/import";
import { DraftPage, IssuedPage, ReportsPage } from "../pages/reports/reports";
import { AccessPage } from "../pages/setup/access";
import { ApiPage } from "../pages/setup/api-reference";
import { AuditPage } from "../pages/setup/audit";
import { CalendarPage } from "../pages/setup/calendar";
import { GoldenPage, GoldensPage } from "../pages/setup/edid";
import { EquipmentListPage, EquipmentPage } from "../pages/setup/equipment";
import { ModelPage } from "../pages/setup/model";
import { ModelsPage } from "../pages/setup/models";
import { PrintersPage } from "../pages/setup/printers";
import type { IconName } from "../ui/icon";

export interface Section {
    name: string;
    icon: IconName;
    /** The path's first `*` is the view's `id`, and its second the `part`. `role` is the least that sees the tab. */
    pages: { path: string; view: FunctionComponent<{ id: string; part: string }>; tab?: string; role?: Role }[];
}

export const SECTIONS: Section[] = [
    { name: "Overview", icon: "overview", pages: [{ path: "/", view: OverviewPage }] },
    {
        name: "Lab",
        icon: "lab",
        pages: [
            { path: "/lab", view: SchedulePage, tab: "Schedule" },
            { path: "/lab/plans/*", view: PlanPage },
            { path: "/lab/runs", view: RunsPage, tab: "Runs" },
            { path: "/lab/runs/*", view: RunPage },
            { path: "/lab/requests", view: RequestsPage, tab: "Requests" },
            { path: "/lab/alerts", view: AlertsPage, tab: "Alerts" },
        ],
    },
    {
        name: "Reliability",
        icon: "reliability",
        pages: [
            { path: "/reliability", view: ClaimsPage, tab: "Claims" },
            { path: "/reliability/design", view: DesignPage, tab: "Test design" },
            { path: "/reliability/analyse", view: AnalysePage, tab: "Analyse a file" },
            { path: "/reliability/import", view: ImportPage, tab: "Import", role: "engineer" },
        ],
    },
    {
        name: "Line",
        icon: "line",
        pages: [
            { path: "/line", view: YieldPage, tab: "Yield" },
            { path: "/line/process", view: ProcessPage, tab: "Control charts" },
            { path: "/line/stations", view: StationsPage, tab: "Stations" },
            { path: "/line/holds", view: HoldsPage, tab: "Holds" },
            { path: "/line/holds/*", view: HoldPage },
        ],
    },
    {
        name: "Panels",
        icon: "panels",
        pages: [
            { path: "/panels", view: PanelsPage, tab: "Panels" },
            { path: "/panels/*", view: PanelPage },
            { path: "/packages", view: PackagesPage, tab: "Cartons and pallets" },
            { path: "/packages/*", view: PackagePage },
            { path: "/find", view: FindPage },
        ],
    },
    {
        name: "Reports",
        icon: "reports",
        pages: [
            { path: "/reports", view: ReportsPage },
            { path: "/reports/draft", view: DraftPage },
            { path: "/reports/*", view: IssuedPage },
        ],
    },
    {
        name: "Set-up",
        icon: "setup",
        pages: [
            { path: "/setup/models", view: ModelsPage, tab: "Models" },
            { path: "/setup/models/*", view: ModelPage },
            { path: "/setup/edid", view: GoldensPage, tab: "EDID" },
            { path: "/setup/edid/*/*", view: GoldenPage },
            { path: "/setup/equipment", view: EquipmentListPage, tab: "Equipment" },
            { path: "/setup/equipment/*", view: EquipmentPage },
            { path: "/setup/shifts", view: CalendarPage, tab: "Shifts" },
            { path: "/setup/printers", view: PrintersPage, tab: "Printers" },
            { path: "/setup/access", view: AccessPage, tab: "Users and tokens", role: "admin" },
            { path: "/setup/audit", view: AuditPage, tab: "Audit trail", role: "engineer" },
            { path: "/setup/api", view: ApiPage, tab: "API" },
        ],
    },
];
