/* The API's contents page, and the routes that are about the server itself. */
#include "api/api.h"

#include "access/audit.h"
#include "access/guesses.h"
#include "access/installation.h"
#include "access/session.h"
#include "access/token.h"
#include "access/user.h"
#include "alerts/alert.h"
#include "alerts/webhook.h"
#include "api/backlog.h"
#include "api/idempotency.h"
#include "api/metrics.h"
#include "calendar/calendar_store.h"
#include "catalog/catalog_routes.h"
#include "figures/digest.h"
#include "figures/routes.h"
#include "http/openapi.h"
#include "lab/request_store.h"
#include "lab/routes.h"
#include "line/routes.h"
#include "planning/plan_store.h"
#include "planning/routes.h"
#include "reliability/routes.h"
#include "shipping/print_job.h"
#include "shipping/routes.h"
#include "web/dashboard.h"

#include <string.h>

struct health {
    const char *status, *version;
    bool demo_data;
};

static const struct field health_fields[] = {
    {AS_TEXT(struct health, status), .doc = "Always ok; without a database the answer is 503."},
    {AS_TEXT(struct health, version)},
    {AS_BOOLEAN(struct health, demo_data), .doc = "Whether this server's records are made up."},
    {0},
};
static const struct shape health_shape = {SHAPE_OF(health)};

static bool show_health(struct request *request)
{
    struct health health = {.status = "ok", .version = PANELPROOF_VERSION};

    return installation_is_demo(request->tx, &health.demo_data) && reply_with(request, &health);
}

static bool show_description(struct request *request)
{
    const char *description = openapi_describe(request->arena, api_routes);

    return reply_bytes(request, (struct bytes){description, strlen(description)});
}

static const struct route routes[] = {
    {"GET", "/healthz", .handle = show_health, "showHealth", "Say whether the database answers", .reply = &health_shape,
     .is_public = true},
    {"GET", "/openapi.json", .handle = show_description, "showDescription", "Describe the API in OpenAPI 3.1",
     .is_public = true, .works_without_database = true},
    {0},
};
static const struct route_group server_routes = {"Server", routes};

const struct route_group *const api_routes[] = {
    &server_routes,        &metrics_routes,
    &dashboard_routes,     &session_routes,
    &user_routes,          &token_routes,
    &audit_routes,         &calendar_routes,
    &catalog_routes,       &panel_routes,
    &step_routes,          &step_list_routes,
    &station_routes,       &genealogy_routes,
    &hold_routes,          &backlog_routes,
    &golden_routes,        &edid_routes,
    &equipment_routes,     &run_routes,
    &reading_routes,       &request_routes,
    &plan_routes,          &schedule_routes,
    &alert_routes,         &webhook_routes,
    &qualification_routes, &mtbf_routes,
    &control_code_routes,  &lamp_routes,
    &life_routes,          &report_routes,
    &import_routes,        &logger_routes,
    &calculator_routes,    &terms_routes,
    &serial_routes,        &label_routes,
    &lookup_routes,        &printer_routes,
    &print_routes,         &packing_routes,
    &shipment_routes,      &packing_list_routes,
    &figure_routes,        NULL,
};

const struct chore *const api_chores[] = {&idempotency_expiry,
                                          &silence_watch,
                                          &calibration_watch,
                                          &request_recurrence,
                                          &proposal_expiry,
                                          &backlog_review,
                                          &print_watch,
                                          &session_expiry,
                                          &guess_expiry,
                                          &digest_upkeep,
                                          NULL};
