#include "station/commands.h"

#include "station/scan_loop.h"

#define DEPART_SCAN "DEPART"

struct ship_options {
    const char *shipment, *customer, *purchase_order;
    struct loop_options loop;
};

static const struct field ship_options_fields[] = {
    {AS_TEXT(struct ship_options, shipment), .positional = true, .doc = "Its id, such as the delivery note's number."},
    {AS_TEXT(struct ship_options, customer), .optional = true, .doc = "Needed to begin a new one."},
    {AS_TEXT(struct ship_options, purchase_order), .optional = true, .doc = "The customer's."},
    {AS_FLATTENED(struct ship_options, loop, loop_options)},
    {0},
};
static const struct shape ship_options_shape = {SHAPE_OF(ship_options)};

static struct receipt load(struct scan_loop *loop, struct arena *arena, const char *scan)
{
    bool departs = text_equal(scan, DEPART_SCAN);
    struct receipt receipt = station_request(
        loop->station, arena, scan,
        arena_format(arena, "%s/%s", (const char *)loop->context, departs ? "departure" : "contents"),
        json_of_texts(arena, (const char *const[][2]){
                                 {"scan", departs ? NULL : scan}, {"operator", scan_loop_operator(loop)}, {0}}));

    if (receipt.status == FATE_OK)
        receipt.detail = arena_format(arena, "%s %s %s; pallets %.0f, cartons %.0f, panels %.0f",
                                      json_member_text(receipt.json, "id"), departs ? "has left for" : "is for",
                                      json_member_text(receipt.json, "customer"),
                                      cJSON_GetNumberValue(json_member(receipt.json, "pallets")),
                                      cJSON_GetNumberValue(json_member(receipt.json, "cartons")),
                                      cJSON_GetNumberValue(json_member(receipt.json, "panels")));
    return receipt;
}

static bool check_same(const char *field, const char *given, const char *known, struct problem *problem)
{
    return !given || text_equal(given, known) ||
           problem_field(problem, field, "is %s, but this shipment has %s; an engineer can correct it",
                         text_quote(given).text, known ? text_quote(known).text : "none");
}

static bool find_or_begin(const struct invocation *invocation, struct station *station, const char *path)
{
    const struct ship_options *options = invocation->options;
    struct arena *arena = invocation->arena;
    struct answer known = client_call(station->client, arena, (struct call){"GET", path});
    const char *customer = json_member_text(known.json, "customer");

    if (customer)
        return check_same("customer", options->customer, customer, invocation->problem) &&
               check_same("purchase_order", options->purchase_order, json_member_text(known.json, "purchase_order"),
                          invocation->problem);
    if (known.outcome != CALL_REFUSED || !options->customer)
        return problem_set(invocation->problem, PROBLEM_INVALID, "%s%s", known.text,
                           known.outcome == CALL_REFUSED ? "; --customer begins it" : "");
    struct receipt begun =
        station_request(station, arena, options->shipment, "/v1/shipments",
                        json_of_texts(arena, (const char *const[][2]){{"id", options->shipment},
                                                                      {"customer", options->customer},
                                                                      {"purchase_order", options->purchase_order},
                                                                      {0}}));
    return begun.status == FATE_OK || problem_set(invocation->problem, PROBLEM_INVALID, "%s", begun.detail);
}

static bool ship_scans(const struct invocation *invocation)
{
    const struct ship_options *options = invocation->options;
    char *path =
        arena_format(invocation->arena, "/v1/shipments/%s", path_segment(invocation->arena, options->shipment));
    struct scan_loop loop = {invocation, "Scan each pallet or loose carton, and last " DEPART_SCAN ".", load, path,
                             .needs_server = true};

    return scan_loop_open(&loop, &options->loop) && find_or_begin(invocation, loop.station, path) &&
           scan_loop_run(&loop);
}

const struct command ship_command = {
    .name = "ship",
    .summary = "Put each scanned pallet or loose carton into a shipment.\n"
               "The scan " DEPART_SCAN " checks every panel again, and ships it.",
    .example = STATION_EXAMPLE "ship DN-1042 --customer 'Example Notebooks'",
    .options = &ship_options_shape,
    .run = ship_scans,
};
